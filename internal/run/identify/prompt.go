package identify

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/vfdemu/vfdemu/font"
	"github.com/vfdemu/vfdemu/internal/draw/appearance"
	"github.com/vfdemu/vfdemu/internal/draw/plain"
	"github.com/vfdemu/vfdemu/screen"
)

const introduction = `vfdemu sends test patterns to your display, and asks what you see: at most %d
questions. It saves nothing in the display. Start with one that has just been
switched on. A printer behind it may print a few characters.

Answer with a number, or with
  n  none of these        b  go back one question
  r  send it again        q  stop, and keep the answers so far
`

// turnTime is how long the owner has to see a turn.
const turnTime = 1500 * time.Millisecond

// prompt puts questions to the owner, a line at a time.
type prompt struct {
	ctx   context.Context
	lines <-chan string
	out   io.Writer
}

func newPrompt(ctx context.Context, in io.Reader, out io.Writer) *prompt {
	lines := make(chan string)
	go func() {
		defer close(lines)
		for scanner := bufio.NewScanner(in); scanner.Scan(); {
			select {
			case lines <- strings.TrimSpace(strings.TrimPrefix(scanner.Text(), "\uFEFF")):
			case <-ctx.Done():
				return
			}
		}
	}()
	p := &prompt{ctx, lines, out}
	p.say(introduction, MaxQuestions)
	return p
}

func (p *prompt) say(format string, args ...any) { _, _ = fmt.Fprintf(p.out, format, args...) }

func (p *prompt) ask(number int, q *question, nextTurn func() error) (answer, error) {
	p.say("\n%d. %s\n\n%s", number, q.text, drawChoices(q))
	if q.turns == nil {
		nextTurn = nil
	}
	for {
		line, err := p.read("Answer: ", nextTurn)
		if err != nil {
			return answer{}, err
		}
		if n, err := strconv.Atoi(line); err == nil && 1 <= n && n <= len(q.choices) {
			return answer{choice: n}, nil
		}
		switch strings.ToLower(line) {
		case "n", "none":
			// A stop here still keeps this answer, and shows at the next question.
			text, _ := p.read("What do you see? (Enter for no comment): ", nil)
			return answer{noneOfThese, text}, nil
		case "r":
			return answer{choice: sendAgain}, nil
		case "b", "back":
			return answer{choice: goBack}, nil
		case "q", "quit":
			return answer{}, ErrStopped
		}
		p.say("Type a number from 1 to %d, n for none of these, r to resend, b to go back or q to stop.\n",
			len(q.choices))
	}
}

// read waits for a line. If meanwhile is set, it calls that at once and after each turnTime.
func (p *prompt) read(label string, meanwhile func() error) (string, error) {
	p.say("%s", label)
	var due <-chan time.Time
	for {
		if meanwhile != nil {
			if err := meanwhile(); err != nil {
				p.say("\n")
				return "", err
			}
			due = time.After(turnTime)
		}
		select {
		case line, open := <-p.lines:
			if open {
				return line, nil
			}
		case <-p.ctx.Done():
		case <-due:
			continue
		}
		p.say("\n")
		return "", ErrStopped
	}
}

// Screens are drawn as cards, side by side within 80 columns.
const cardsAcross, cardWidth = 3, 26

// drawChoices lists the answers to a question.
func drawChoices(q *question) string {
	if q.unlisted {
		return ""
	}
	var out strings.Builder
	some := func(is func(*view) bool) bool {
		return slices.ContainsFunc(q.choices, func(c choice) bool { return c.view != nil && is(c.view) })
	}
	rows := screen.Rows
	usesRow2 := some(func(v *view) bool { return v.rows[1] != plain.Pad("") })
	many := len(q.choices) > 3*cardsAcross
	if many && !usesRow2 {
		rows = 1 // or the question would not fit 24 lines
	}
	var cards [][]string
	for i, c := range q.choices {
		switch {
		case c.view != nil:
			cards = append(cards, c.view.card(i+1, rows))
		case many:
			cards = append(cards, []string{fmt.Sprintf("%3d %s", i+1, c.words)})
		default:
			fmt.Fprintf(&out, "%3d %s\n", i+1, c.words)
		}
	}
	for group := range slices.Chunk(cards, cardsAcross) {
		out.WriteString(sideBySide(group))
		if rows > 1 {
			out.WriteString("\n")
		}
	}
	if some(func(v *view) bool { return slices.Contains(v.moving[:], true) }) {
		out.WriteString("    A row between < and < is moving.\n")
	}
	return strings.TrimRight(out.String(), "\n") + "\n\n"
}

func sideBySide(cards [][]string) string {
	var lines []string
	for i, card := range cards {
		for y, text := range card {
			if y == len(lines) {
				lines = append(lines, "")
			}
			lines[y] = fmt.Sprintf("%-*s%s", i*cardWidth, lines[y], text)
		}
	}
	return strings.Join(lines, "\n") + "\n"
}

// card returns the lines that show the first rows of v, beside its number.
func (v *view) card(number, rows int) (lines []string) {
	label := fmt.Sprintf("%3d ", number)
	if v.digits {
		// No probe has a point, so each digit is one character.
		return []string{label + "|" + v.rows[0][screen.Columns-appearance.Digits:] + "|"}
	}
	for y, row := range v.rows[:rows] {
		edge := "|"
		if v.moving[y] {
			edge = "<"
		}
		lines, label = append(lines, label+edge+row+edge), "    "
	}
	if v.glyph != (font.Glyph{}) {
		label = fmt.Sprintf("     %c is ", screen.UserRune)
		for _, dots := range v.glyph.Rows() {
			lines, label = append(lines, label+dots), strings.Repeat(" ", 10)
		}
	}
	return lines
}
