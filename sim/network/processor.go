package network

import (
	"slices"
	"strconv"

	"github.com/lindley-sim/lindley/dist"
	"github.com/lindley-sim/lindley/sim/device"
)

// A processor is a file processor, made of ordinary stations and steps.
type processor struct {
	steps []Step   // of one request
	names []string // of its parts: the arms, the channel and the CPU
	parts []int32
}

// partsOf returns the stations inside a file processor.
func partsOf(s *Station, f device.FileProcessor) []Station {
	var parts []Station
	speed := s.Speed.Or(1)
	for arm := range f.Arms {
		name := s.Name + ".arm" + strconv.Itoa(arm+1)
		parts = append(parts, Station{Name: name, Service: Draw{Dist: dist.Exponential{Mean: 1}}, Speed: Computed(Formula{
			Text:   "the speed of " + name,
			Inputs: []Input{{JobsInput, name}},
			Eval:   func(requests []float64) float64 { return speed / f.Seek(max(1, requests[0])) },
		})})
	}
	part := func(name string, d dist.Distribution) Station {
		if d == nil {
			d = dist.Constant{}
		}
		return Station{Name: s.Name + name, Speed: s.Speed, Service: Draw{Dist: d}}
	}
	return append(parts, part(".channel", f.Channel), part(".cpu", f.CPU))
}

// withParts returns m with the parts of its file processors as further stations.
func withParts(m *Model) *Model {
	whole := *m
	whole.Stations = slices.Clip(m.Stations)
	for i := range m.Stations {
		if f, ok := m.Stations[i].Device.(device.FileProcessor); ok {
			whole.Stations = append(whole.Stations, partsOf(&m.Stations[i], f)...)
		}
	}
	return &whole
}

func newProcessor(s *Station, f device.FileProcessor) *processor {
	p := new(processor)
	var uses []Use
	for _, part := range partsOf(s, f) {
		p.names, uses = append(p.names, part.Name), append(uses, Use{Station: part.Name})
	}
	arms, channel, cpu := uses[:f.Arms], uses[f.Arms], uses[f.Arms+1]
	accesses := Draw{Dist: dist.Geometric{Mean: max(1, f.Accesses)}}
	p.steps = []Step{Choose{[]Branch{
		{Const(1 - f.Cache), []Step{Pick{Among: arms}, Repeat{Count: accesses, Steps: []Step{channel, cpu}}}},
		{Const(f.Cache), []Step{Repeat{Count: accesses, Steps: []Step{cpu}}}},
	}}}
	return p
}

// times returns the service that the parts have given.
func (p *processor) times(t *Tally) (parts [partKinds]float64) {
	for i, index := range p.parts {
		kind := seekPart
		if fromEnd := len(p.parts) - i; fromEnd <= 2 {
			kind = [...]int{1: overheadPart, 2: transferPart}[fromEnd]
		}
		parts[kind] += t.Stations[index].All.Service
	}
	return parts
}
