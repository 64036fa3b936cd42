//go:build !linux

package child

// orphans is empty, since only Linux lets us adopt the processes that a program leaves.
type orphans struct{}

func adoptOrphans() orphans    { return orphans{} }
func (orphans) left() []string { return nil }
func (*job) reapOrphans()      {}
