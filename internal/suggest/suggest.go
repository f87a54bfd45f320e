// Package suggest finds the name that a user probably meant.
package suggest

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/agnivade/levenshtein"
	"golang.org/x/text/width"
)

// Longer words are cut, since the cost of comparing grows with their length.
const maxLength = 100

// maxListed is how many choices a hint spells out.
const maxListed = 16

// Nearest returns the choice that is most like word, and whether it is close
// enough to be a likely slip. Of equally near choices the first wins.
func Nearest(word string, choices []string) (nearest string, likely bool) {
	word = plain(word)
	best := -1
	for _, choice := range choices {
		c := plain(choice)
		distance := 2 * levenshtein.ComputeDistance(word, c)
		// An abbreviation ranks between one slip and two.
		if min(len(word), len(c)) >= 3 && (strings.HasPrefix(c, word) || strings.HasPrefix(word, c)) {
			distance = min(distance, 3)
		}
		// So do letters in the wrong order.
		if distance == 4 && sorted(word) == sorted(c) {
			distance = 3
		}
		if best < 0 || distance < best {
			nearest, best = choice, distance
		}
	}
	// Any word of one letter is one slip from any other.
	length := utf8.RuneCountInString(word)
	return nearest, best == 0 || best > 0 && length > 1 && best <= max(2, min(length, 4), 4*length/5)
}

// plain removes the differences of case, of width and of separators.
func plain(word string) string {
	word = strings.ToLower(width.Fold.String(word[:min(len(word), maxLength)]))
	return strings.NewReplacer("_", "", "-", "", " ", "").Replace(word)
}

func sorted(word string) string { return string(slices.Sorted(slices.Values([]rune(word)))) }

// Hint returns what to tell a user who wrote word where one of choices belongs:
// `did you mean "servers"?`, or else the choices. It is empty if there are none.
func Hint(word string, choices []string) string {
	nearest, likely := Nearest(word, choices)
	switch {
	case len(choices) == 0:
		return ""
	case likely || len(choices) == 1:
		return fmt.Sprintf("did you mean %q?", nearest)
	case len(choices) > maxListed:
		return fmt.Sprintf("the nearest is %q", nearest)
	}
	return fmt.Sprintf("the nearest is %q, of %s", nearest, strings.Join(choices, ", "))
}
