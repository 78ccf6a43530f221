package explorer

// WithTinyShares makes a search spill early, without a limit on memory that the test's own heap would break.
func WithTinyShares(o Options) Options {
	o.spillMemory = 200_000
	return o
}
