package builtins

import "slices"

// mergeSortRun is the length up to which mergeSort sorts by insertion.
const mergeSortRun = 32

// mergeSort sorts items stably, in O(n log n) calls of before, whatever that
// answers. Longer runs need scratch to hold half of items. After an error the
// contents of items are unspecified.
//
// before always gets the later item first, as V8's comparator does, so that the
// common inconsistent comparators, such as one that never returns 0, act alike.
func mergeSort[T any](items, scratch []T, before func(a, b T) (bool, error)) error {
	if len(items) <= mergeSortRun {
		return insertionSort(items, before)
	}
	mid := len(items) / 2
	if err := mergeSort(items[:mid], scratch, before); err != nil {
		return err
	}
	if err := mergeSort(items[mid:], scratch, before); err != nil {
		return err
	}
	if overlap, err := before(items[mid], items[mid-1]); !overlap || err != nil {
		return err
	}
	left, right := scratch[:copy(scratch, items[:mid])], items[mid:]
	i, j := 0, 0
	for i < len(left) && j < len(right) {
		if takeRight, err := before(right[j], left[i]); err != nil {
			return err
		} else if takeRight {
			items[i+j] = right[j]
			j++
		} else {
			items[i+j] = left[i]
			i++
		}
	}
	copy(items[i+j:], left[i:])
	return nil
}

// insertionSort bisects to place each item, since comparisons are what costs.
func insertionSort[T any](items []T, before func(a, b T) (bool, error)) error {
	sorted, err := leadingRun(items, before)
	if err != nil {
		return err
	}
	for i := sorted; i < len(items); i++ {
		item, low, high := items[i], 0, i
		for low < high {
			mid := (low + high) / 2
			if earlier, err := before(item, items[mid]); err != nil {
				return err
			} else if earlier {
				high = mid
			} else {
				low = mid + 1
			}
		}
		copy(items[low+1:], items[low:i])
		items[low] = item
	}
	return nil
}

// leadingRun returns how many items at the start are in order, having reversed
// them if they strictly descend.
func leadingRun[T any](items []T, before func(a, b T) (bool, error)) (int, error) {
	n, descending := 1, false
	for ; n < len(items); n++ {
		descends, err := before(items[n], items[n-1])
		if err != nil {
			return 0, err
		}
		if n > 1 && descends != descending {
			break
		}
		descending = descends
	}
	if descending {
		slices.Reverse(items[:n])
	}
	return n, nil
}
