package suggest

import (
	"testing"

	"github.com/stretchr/testify/require"
)

func TestHint(t *testing.T) {
	keys := []string{"servers", "service", "speed", "time_unit", "exp"}
	for word, want := range map[string]string{
		"server":      `did you mean "servers"?`,
		"servcie":     `did you mean "service"?`,
		"SPEED":       `did you mean "speed"?`,
		"time-unit":   `did you mean "time_unit"?`,
		"exponential": `did you mean "exp"?`,
		"ｓｐｅｅｄ":       `did you mean "speed"?`,
		"скорость":    `the nearest is "servers", of servers, service, speed, time_unit, exp`,
		"velocity":    `the nearest is "service", of servers, service, speed, time_unit, exp`,
	} {
		require.Equal(t, want, Hint(word, keys), word)
	}
	require.Empty(t, Hint("cpu", nil))
}
