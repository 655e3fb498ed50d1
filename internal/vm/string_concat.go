package vm

import "strconv"

// maxJoinedParts is the length up to which neighbouring parts are copied into one string.
const maxJoinedParts = maxInlineText

// concatAll joins strings and int32s. A run of short ones takes one allocation, and a long one is not copied.
func (r *Realm) concatAll(parts []Value) (s *String, err error) {
	for s = EmptyString; len(parts) > 0 && err == nil; {
		count, n, wide := shortRun(parts)
		var piece *String
		if count < 2 || n < 2 {
			count = 1
			piece, _ = r.ToString(parts[0])
		} else {
			piece = r.joinRun(parts[:count], n, wide)
		}
		s, err = r.Concat(s, piece)
		parts = parts[count:]
	}
	return s, err
}

// shortRun returns how many of the first parts to copy, and the length and width of the result.
func shortRun(parts []Value) (count, n int, wide bool) {
	for _, part := range parts {
		size, isWide := 0, false
		if !part.IsString() {
			size = decimalLength(part.Int32())
		} else if s := part.str(); s.form == formRope {
			break
		} else {
			size, isWide = s.Len(), s.wide
		}
		if n+size > maxJoinedParts || (wide || isWide) && n+size > maxJoinedParts/2 {
			break
		}
		count, n, wide = count+1, n+size, wide || isWide
	}
	return count, n, wide
}

func decimalLength(i int32) int {
	n := 1
	if i < 0 {
		n++
	}
	for ; i/10 != 0; i /= 10 {
		n++
	}
	return n
}

func (r *Realm) joinRun(parts []Value, n int, wide bool) *String {
	s, at := allocText(n, wide), int32(0)
	r.RecordAlloc(stringSize + s.size())
	for _, part := range parts {
		if part.IsString() {
			s.place(part.str(), at)
			at += part.str().n
			continue
		}
		var buffer [11]byte
		for _, digit := range strconv.AppendInt(buffer[:0], int64(part.Int32()), 10) {
			if wide {
				s.units()[at] = uint16(digit)
			} else {
				s.bytes()[at] = digit
			}
			at++
		}
	}
	return s
}
