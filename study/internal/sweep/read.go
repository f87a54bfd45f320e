package sweep

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/lindley-sim/lindley/sim/result"
	"github.com/lindley-sim/lindley/study/internal/folder"
)

// AddFolder enters every point that a folder holds, in order of their parameters.
func (o *Output) AddFolder(ctx context.Context, f *folder.Folder) error {
	params, err := o.survey(ctx, f)
	if err != nil {
		return err
	}
	files := slices.Sorted(maps.Keys(params))
	differing, labels := map[string]bool{}, map[string]bool{}
	for _, file := range files {
		labels[Label(varied(params[file], o.Names))] = true
		for _, pair := range [...][2]result.Params{{params[file], params[files[0]]}, {params[files[0]], params[file]}} {
			for name, value := range pair[0] {
				if pair[1][name] != value {
					differing[name] = true
				}
			}
		}
	}
	all := slices.Compact(slices.Sorted(slices.Values(slices.AppendSeq(slices.Clone(o.Names), maps.Keys(differing)))))
	if len(labels) < len(files) {
		o.Names = all // sweeps with different fixed values have shared the folder
	}
	if len(files) > 0 {
		o.Table.Params = Fixed(params[files[0]], all)
	}
	slices.SortStableFunc(files, func(a, b string) int { return o.compare(params[a], params[b]) })
	for _, file := range files {
		p, err := folder.LoadFile(file)
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return err
		}
		if err := o.Add(p, nil); err != nil {
			return err
		}
	}
	o.Table.Notes = append(o.Table.Notes, fmt.Sprintf("%s, read from %s", points(o.points), f.Path()))
	return nil
}

// survey returns the parameters in each sound file, and notes which were varied.
func (o *Output) survey(ctx context.Context, f *folder.Folder) (map[string]result.Params, error) {
	files, err := f.Files()
	if err != nil {
		return nil, err
	}
	params := map[string]result.Params{}
	for _, file := range files {
		p, err := folder.LoadFile(file)
		switch damaged, isDamaged := errors.AsType[*folder.DamagedError](err); {
		case isDamaged:
			o.Table.Warnings = append(o.Table.Warnings, damaged.Error()+"; repeat the sweep to compute it again")
		case err != nil || ctx.Err() != nil:
			return nil, cmp.Or(err, ctx.Err())
		case p.Sweep != f.ID:
			o.Table.Warnings = append(o.Table.Warnings, file+" belongs to another sweep, and is left out")
		default:
			params[file] = p.Params
			for _, name := range p.Varied {
				if !slices.Contains(o.Names, name) {
					o.Names = append(o.Names, name)
				}
			}
		}
	}
	return params, nil
}

func (o *Output) compare(a, b result.Params) int {
	for _, name := range o.Names {
		if order := cmp.Or(strings.Compare(a[name].Word, b[name].Word), cmp.Compare(a[name].Number, b[name].Number)); order != 0 {
			return order
		}
	}
	return 0
}
