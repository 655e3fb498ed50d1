package numbers

// DecimalSeparator returns what comes before a fraction.
func DecimalSeparator(locale, system string) string { return dataOf(locale, system).get("decimal") }
