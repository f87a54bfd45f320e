package memory

// A Stack orders pages by their last use, and tells how deep each reference finds
// its page. The pages are numbered as by [Pages]. The zero Stack is empty.
//
// Each page marks the place of its last reference in a binary indexed tree, so a
// depth is a count of later marks, and costs a logarithm.
type Stack struct {
	places []int32 // by page, from 1
	owners []int32 // by place; it is stale if the page has moved on
	marks  []int32
	top    int32 // the last place taken
}

// Touch returns the depth of a page, from 1, or 0 if it is new. It moves the page to the top.
func (s *Stack) Touch(page int32) (depth int) {
	if int(page) == len(s.places) {
		s.places = append(s.places, 0)
	} else {
		place := s.places[page]
		if place == s.top {
			return 1
		}
		depth = len(s.places) + 1
		for i := place; i > 0; i &= i - 1 {
			depth -= int(s.marks[i])
		}
		s.mark(place, -1)
		s.places[page] = 0
	}
	if int(s.top)+1 >= len(s.marks) {
		s.compact()
	}
	s.top++
	s.places[page], s.owners[s.top] = s.top, page
	s.mark(s.top, 1)
	return depth
}

func (s *Stack) mark(place, by int32) {
	for i := place; int(i) < len(s.marks); i += i & -i {
		s.marks[i] += by
	}
}

// compact closes the gaps between the marks, and makes room for three times as many more.
func (s *Stack) compact() {
	old, end := s.owners, s.top
	if room := 4*len(s.places) + 64; room > len(s.marks) {
		s.owners, s.marks = make([]int32, room), make([]int32, room)
	}
	s.top = 0
	for place := int32(1); place <= end; place++ {
		if page := old[place]; s.places[page] == place {
			s.top++
			s.places[page], s.owners[s.top] = s.top, page
		}
	}
	for i := range int32(len(s.marks)) {
		s.marks[i] = max(min(i, s.top)-i&(i-1), 0)
	}
}
