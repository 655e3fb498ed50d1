package numlocale

// Rounding is the digit options of Intl.NumberFormat and Intl.PluralRules.
type Rounding struct {
	MinInteger int
	// The fraction digits apply if ByFraction is set, and the significant ones unless they are 0.
	ByFraction                     bool
	MinFraction, MaxFraction       int
	MinSignificant, MaxSignificant int
	Increment                      int
	Mode, Priority, TrailingZeros  string
}

// Rounded is a number as it is to be shown.
type Rounded struct {
	Decimal
	// Fraction is how many digits follow the point.
	Fraction int
	// Exponent is the power of ten that the notation has taken out.
	Exponent int
}

// Round is FormatNumericToString, without the string. d is finite.
func (r *Rounding) Round(d Decimal) Rounded {
	var n Rounded
	lastPower := 0
	if r.MaxSignificant > 0 {
		n.Decimal = d.roundAt(d.magnitude()+1-r.MaxSignificant, 1, r.Mode)
		n.Fraction, lastPower = r.MinSignificant-1-n.magnitude(), n.magnitude()+1-r.MaxSignificant
	}
	if r.ByFraction && (r.MaxSignificant == 0 || (-r.MaxFraction < lastPower) == (r.Priority == "morePrecision")) {
		n.Decimal, n.Fraction = d.roundAt(-r.MaxFraction, r.Increment, r.Mode), r.MinFraction
	}
	r.settleFraction(&n)
	return n
}

// settleFraction turns the least number of fraction digits into the number to show.
func (r *Rounding) settleFraction(n *Rounded) {
	needed := max(len(n.Digits)-n.Point, 0)
	if n.Fraction = max(n.Fraction, needed); needed == 0 && r.TrailingZeros == "stripIfInteger" {
		n.Fraction = 0
	}
}

// roundAt rounds to a multiple of increment × 10**power.
func (d Decimal) roundAt(power, increment int, mode string) Decimal {
	kept := d.Point - power
	if d.Digits == "" || kept >= len(d.Digits) && increment == 1 {
		return d
	}
	// Twice any increment divides 100,000, so five digits tell the remainder and the parity.
	const lowDigits = 5
	multiples, carry := d.Digit(power), 0
	if increment > 1 {
		low := 0
		for i := lowDigits - 1; i >= 0; i-- {
			low = 10*low + d.Digit(power+i)
		}
		multiples, carry = low/increment, -(low % increment)
	}
	if excess := -4*carry + d.quartersAfter(kept); excess > 0 && roundsAway(mode, d.Negative, excess-2*increment, multiples%2 == 1) {
		carry += increment
	}
	if carry == 0 && kept <= len(d.Digits) {
		return d.with(d.Digits[:max(kept, 0)], d.Point)
	}
	if carry == 1 && kept <= len(d.Digits) && kept > 0 && d.Digits[kept-1] != '9' {
		digits := []byte(d.Digits[:kept])
		digits[kept-1]++
		d.Digits = string(digits)
		return d
	}
	digits := make([]byte, max(kept, lowDigits)+1)
	for i := range digits {
		sum := d.Digit(power+i) + carry
		digit := (sum%10 + 10) % 10
		digits[len(digits)-1-i], carry = byte('0'+digit), (sum-digit)/10
	}
	return d.with(string(digits), power+len(digits))
}

// quartersAfter tells what the digits after the first n come to: 0 for nothing, 2 for
// exactly a half, and 1 or 3 for less or more.
func (d Decimal) quartersAfter(n int) int {
	switch {
	case n >= len(d.Digits):
		return 0
	case n < 0 || d.Digits[n] < '5':
		return 1
	case d.Digits[n:] == "5":
		return 2
	}
	return 3
}

// roundsAway reports whether a number between two multiples goes to the one further from zero.
func roundsAway(mode string, negative bool, pastHalf int, odd bool) bool {
	if mode[0] == 'h' && pastHalf != 0 {
		return pastHalf > 0
	}
	switch mode {
	case "ceil", "halfCeil":
		return !negative
	case "floor", "halfFloor":
		return negative
	case "halfEven":
		return odd
	}
	return mode == "expand" || mode == "halfExpand"
}

// Prepare scales and rounds d as the style and the notation say.
func (f *Format) Prepare(d Decimal) Rounded {
	if d.NaN || d.Infinite {
		return Rounded{Decimal: d}
	}
	if f.Style == "percent" {
		d = d.Scaled(2)
	}
	if f.Notation == "standard" || d.Digits == "" {
		return f.Round(d)
	}
	exponent := f.exponentOf(d.magnitude())
	n := f.Round(d.Scaled(-exponent))
	if n.Digits != "" && n.magnitude() != d.magnitude()-exponent { // as when 999,999 becomes 1000K
		exponent = f.exponentOf(d.magnitude() + 1)
		n = f.Round(d.Scaled(-exponent))
	}
	n.Exponent = exponent
	return n
}

func (f *Format) exponentOf(magnitude int) int {
	switch f.Notation {
	case "scientific":
		return magnitude
	case "engineering":
		return magnitude - (magnitude%3+3)%3
	}
	if a := f.abbreviation(magnitude); a != nil {
		return a.Exponent
	}
	return 0
}

func (f *Format) abbreviation(magnitude int) *Abbreviation {
	if magnitude < 0 || len(f.Abbreviations) == 0 {
		return nil
	}
	return &f.Abbreviations[min(magnitude, len(f.Abbreviations)-1)]
}
