package table

import (
	"fmt"
	"strings"

	"github.com/lindley-sim/lindley/internal/suggest"
	"github.com/lindley-sim/lindley/trace/internal/sink"
)

// A Choice is where a value comes from: a column, or an expression over columns.
type Choice struct {
	Column int // -1 for an expression
	Inputs []int
	Eval   func([]float64) float64
}

// Choose resolves the flag --column key=text against the names of the columns.
func Choose(settings *sink.Settings, names []string, key, text string) (Choice, error) {
	if i := Find(names, text); i >= 0 {
		return Choice{Column: i}, nil
	}
	flag := fmt.Sprintf("--column %s=%s", key, text)
	if settings.Compile == nil || !role(key).isTime() {
		return Choice{}, noColumn(flag, text, names)
	}
	inputs, eval, err := settings.Compile(text)
	if err != nil {
		if !strings.ContainsAny(text, "+*/(") {
			return Choice{}, noColumn(flag, text, names)
		}
		return Choice{}, fmt.Errorf("%s: %w", flag, err)
	}
	choice := Choice{Column: -1, Eval: eval}
	for _, input := range inputs {
		i := Find(names, input)
		if i < 0 {
			return Choice{}, noColumn(flag, input, names)
		}
		choice.Inputs = append(choice.Inputs, i)
	}
	return choice, nil
}

func noColumn(flag, wanted string, names []string) error {
	return fmt.Errorf("%s: there is no column %q; %s", flag, wanted, suggest.Hint(wanted, names))
}

// A Filter keeps the records whose column has a given text.
type Filter struct {
	Column int
	Text   string
	Reason func(cell []byte) string // for leaving another out
}

// Filters resolves the flags --where against the names of the columns.
func Filters(settings *sink.Settings, names []string) ([]Filter, error) {
	var filters []Filter
	for _, column := range sortedKeys(settings.Where) {
		text := settings.Where[column]
		i := Find(names, column)
		if i < 0 {
			return nil, noColumn(fmt.Sprintf("--where %s=%s", column, text), column, names)
		}
		reason := names[i] + " is not " + text
		filters = append(filters, Filter{i, text, func([]byte) string { return reason }})
	}
	return filters, nil
}
