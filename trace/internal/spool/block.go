package spool

import (
	"encoding/binary"
	"unsafe"
)

// A Shape describes the rows of a spool. A row is Width numbers, of which the
// first two are its key, compared in turn. If it has Text, its last number is
// where that ends in the block's text.
type Shape struct {
	Width int
	Text  bool
}

// A Block is some rows, end to end.
type Block struct {
	Numbers []float64
	Text    []byte
}

// Reset empties b and keeps its room.
func (b *Block) Reset() { b.Numbers, b.Text = b.Numbers[:0], b.Text[:0] }

// Bytes returns the size of b's content.
func (b *Block) Bytes() int { return 8*len(b.Numbers) + len(b.Text) }

// AddCell adds to the text of the row that is added next.
func (b *Block) AddCell(cell []byte) {
	b.Text = append(binary.AppendUvarint(b.Text, uint64(len(cell))), cell...)
}

// Add adds a row, with the cells added since the last one.
func (b *Block) Add(shape Shape, row []float64) {
	b.Numbers = append(b.Numbers, row[:shape.Width]...)
	if shape.Text {
		b.Numbers[len(b.Numbers)-1] = float64(len(b.Text))
	}
}

// Cells appends to dst the cells of the row that starts at b.Numbers[at].
func (b *Block) Cells(dst [][]byte, shape Shape, at int) [][]byte {
	for text := b.text(shape, at); len(text) > 0; {
		length, n := binary.Uvarint(text)
		end := n + int(length)
		dst, text = append(dst, text[n:end:end]), text[end:]
	}
	return dst
}

func (b *Block) text(shape Shape, at int) []byte {
	if !shape.Text {
		return nil
	}
	start := 0
	if at > 0 {
		start = int(b.Numbers[at-1])
	}
	return b.Text[start:int(b.Numbers[at+shape.Width-1])]
}

func (b *Block) copyRow(shape Shape, from *Block, at int) {
	if shape.Text {
		b.Text = append(b.Text, from.text(shape, at)...)
	}
	b.Add(shape, from.Numbers[at:])
}

// A key is the first two numbers of a row.
type key struct{ hi, lo float64 }

func (b *Block) key(at int) key { return key{b.Numbers[at], b.Numbers[at+1]} }

func (k key) before(other key) bool {
	return k.hi < other.hi || k.hi == other.hi && k.lo < other.lo
}

// asBytes views numbers as memory. The file never outlives the process, so
// the machine's own byte order will do, and nothing need be converted.
func asBytes(numbers []float64) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(numbers))), 8*len(numbers))
}
