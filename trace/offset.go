package trace

import (
	"cmp"
	"time"

	"github.com/lindley-sim/lindley/trace/internal/value"
)

// Offset returns how long after the origin a moment lies, and false if the text
// is no moment. The text is a number or a date as it might stand in a table
// that is read with these options.
func (t *Trace) Offset(text string, options Options) (float64, bool) {
	unit := cmp.Or(options.Unit, time.Second)
	if number, ok := value.Number([]byte(text)); ok {
		return value.NewScale(cmp.Or(options.TimeUnit, unit), unit).Of(number).Minus(t.origin), true
	}
	order := map[string]value.Order{"dmy": value.DayFirst, "mdy": value.MonthFirst}[options.DateOrder]
	date, ok := value.Date([]byte(text), order)
	return value.NewScale(time.Second, unit).Of(date).Minus(t.origin), ok
}
