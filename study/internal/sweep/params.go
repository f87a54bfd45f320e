package sweep

import (
	"maps"
	"slices"
	"strings"

	"github.com/lindley-sim/lindley/sim/result"
)

// varied returns the named parameters.
func varied(all result.Params, names []string) result.Params {
	params := make(result.Params, len(names))
	for _, name := range names {
		if p, ok := all[name]; ok {
			params[name] = p
		}
	}
	return params
}

// Fixed returns the parameters other than the named ones.
func Fixed(all result.Params, names []string) result.Params {
	params := maps.Clone(all)
	maps.DeleteFunc(params, func(name string, _ result.Param) bool { return slices.Contains(names, name) })
	return params
}

// Settings writes parameters as --set takes them, in order of name.
func Settings(set map[string]string) string {
	list := make([]string, 0, len(set))
	for _, name := range slices.Sorted(maps.Keys(set)) {
		list = append(list, name+"="+set[name])
	}
	return strings.Join(list, ", ")
}

// Label is [Settings] for values that have been worked out.
func Label(params result.Params) string {
	set := make(map[string]string, len(params))
	for name, p := range params {
		set[name] = p.String()
	}
	return Settings(set)
}
