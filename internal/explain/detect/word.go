package detect

// StartsWord reports whether data starts with three ASCII letters. A control byte before such a word is more likely
// a stray byte than the lead of a command: US "Bread" is not US B and then "read".
func StartsWord(data []byte) bool {
	return len(data) >= 3 && isLetter(data[0]) && isLetter(data[1]) && isLetter(data[2])
}

func isLetter(b byte) bool { return 'a' <= b && b <= 'z' || 'A' <= b && b <= 'Z' }
