package guard

import (
	"cmp"
	"fmt"
)

// Conflict is the refusal of two uses of one file.
type Conflict struct{ first, second File }

// Involves reports whether a flag names the file.
func (c *Conflict) Involves(flag string) bool {
	return c.first.NamedBy == flag || c.second.NamedBy == flag
}

// Error names both uses, and the fix.
func (c *Conflict) Error() string {
	if !traits[c.first.Use].reads && !traits[c.second.Use].reads {
		return fmt.Sprintf("%s and %s would both write %s: give each a file of its own",
			c.first.NamedBy, c.second.NamedBy, cmp.Or(c.first.Path, c.second.Path))
	}
	writer, input := c.first, c.second
	if !traits[writer.Use].writes || !traits[input.Use].reads {
		writer, input = input, writer
	}
	// Only the shell knows the name of a standard stream's file.
	path := cmp.Or(input.Path, writer.Path, "file")
	if writer.NamedBy == input.NamedBy {
		return fmt.Sprintf("%s and %s are one file, which would be written twice: name it once", writer.Path, path)
	}
	return fmt.Sprintf("%s would overwrite the input %s (from %s): give %[1]s another file",
		writer.NamedBy, path, input.NamedBy)
}
