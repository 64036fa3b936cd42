package parser

// trie finds a command by its code, with one lookup a byte.
type trie struct {
	// A link is 0 for no way on, leaf plus the index of a command, or else the
	// index of the next node.
	nodes    [][256]uint8
	commands []*Command
}

// leaf marks a link that ends a code.
const leaf = 0x80

// add makes code lead to c. No code may be the start of another.
func (t *trie) add(code string, c *Command) {
	if len(t.nodes) == 0 {
		t.nodes = append(t.nodes, [256]uint8{})
	}
	var node uint8
	for _, b := range []byte(code[:len(code)-1]) {
		if t.nodes[node][b] == 0 {
			t.nodes[node][b] = uint8(len(t.nodes))
			t.nodes = append(t.nodes, [256]uint8{})
		}
		node = t.nodes[node][b]
	}
	t.nodes[node][code[len(code)-1]] = leaf + uint8(len(t.commands))
	t.commands = append(t.commands, c)
}

// walk returns the command that data starts with, and the size of its code.
// With no command, size includes the byte that failed to match, or is 0 if data
// ran out first.
func (t *trie) walk(data []byte) (c *Command, size int) {
	node := &t.nodes[0]
	for i, b := range data {
		link := int(node[b])
		if link >= leaf {
			return t.commands[link-leaf], i + 1
		}
		if link == 0 {
			return nil, i + 1
		}
		node = &t.nodes[link]
	}
	return nil, 0
}

// leads reports whether some code starts with b.
func (t *trie) leads(b byte) bool { return t.nodes[0][b] != 0 }
