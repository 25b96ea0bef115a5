package modeltest

// Promise names what a failure has broken.
type Promise string

// The five promises of docs/index.md, and the rule that ends every sequence.
const (
	NoGap       Promise = "promise 1, no gap"
	RightTarget Promise = "promise 2, only the right target"
	OthersLimit Promise = "promise 3, someone else's limit stays"
	NoSilence   Promise = "promise 4, no surprise"
	OwnTrouble  Promise = "promise 5, one repository's trouble is its own"
	Settles     Promise = "applies settle"
)
