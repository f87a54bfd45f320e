package format

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"time"

	"github.com/lindley-sim/lindley/trace/internal/input"
	"github.com/lindley-sim/lindley/trace/internal/sink"
	"github.com/lindley-sim/lindley/trace/internal/value"
)

// Offsets in Linux's struct acct_v3.
const (
	acctVersion = 1
	acctUser    = 8
	acctPID     = 16
	acctStart   = 24
	acctElapsed = 28
	acctUserCPU = 32
	acctSysCPU  = 34
	acctMemory  = 36
	acctCommand = 48
	acctBytes   = 64

	acctBigEndian = 0x80 // a flag in the version
	acctHertz     = 100
	// acctTextMark follows the command in what dump-acct prints.
	acctTextMark = "|v3|"

	commonestCommands = 20
)

// pacct reads process accounting, as the kernel writes it or as dump-acct prints it.
type pacct struct {
	journal
	id []byte
}

func isPacct(f *input.File) bool {
	if !f.Binary() {
		return anyLine(f, 3, func(line []byte) bool { return contains(line, acctTextMark) })
	}
	for at := 0; at+acctBytes <= min(len(f.Head), 8*acctBytes); at += acctBytes {
		if version := f.Head[at+acctVersion] &^ acctBigEndian; version != 2 && version != 3 {
			return false
		}
	}
	return len(f.Head) >= acctBytes
}

func newPacct(log *sink.Log) Reader {
	log.Warnf("a process's elapsed time is taken as service, though it includes sleeping and waiting; for the processor's work alone, add --column service=cpu")
	return &pacct{journal: journal{log: log, shape: shape{
		Schema: sink.Schema{Class: true, Commonest: commonestCommands, Fields: []string{"cpu", "memory", "user"}},
		tick:   time.Second / acctHertz,
		times:  []string{"cpu"},
	}}}
}

func (r *pacct) Read(f *input.File) error {
	if !f.Binary() {
		return r.eachLine(f, r.line)
	}
	if err := r.begin(f); err != nil {
		return err
	}
	buffered, record := bufio.NewReaderSize(f, 64<<10), make([]byte, acctBytes)
	for f.Line = 1; ; f.Line++ {
		switch n, err := input.Fill(buffered, record); {
		case n == acctBytes:
			if err := r.record(record); err != nil {
				return err
			}
		case !errors.Is(err, io.EOF):
			return f.Failed(f.Line, err)
		case n > 0:
			return r.skip(sink.CutShort)
		default:
			return nil
		}
	}
}

func (r *pacct) record(b []byte) error {
	var order binary.ByteOrder = binary.LittleEndian
	if b[acctVersion]&acctBigEndian != 0 {
		order = binary.BigEndian
	}
	if version := b[acctVersion] &^ acctBigEndian; version == 2 {
		return fmt.Errorf("%s: this is version 2 of process accounting; record version 3 (CONFIG_BSD_PROCESS_ACCT_V3)", r.file.At(r.file.Line))
	} else if version != 3 {
		return r.skip(sink.Unreadable)
	}
	// A comp_t has a mantissa of 13 bits, and an exponent of 3 to the base 8.
	packed := func(at int) float64 {
		n := order.Uint16(b[at:])
		return math.Ldexp(float64(n&0x1fff), 3*int(n>>13))
	}
	command, _ := cut(b[acctCommand:], 0)
	r.id = strconv.AppendUint(r.id[:0], uint64(order.Uint32(b[acctPID:])), 10)
	return r.add(job{
		arrival: value.Float(acctHertz * float64(order.Uint32(b[acctStart:]))), service: float64(math.Float32frombits(order.Uint32(b[acctElapsed:]))),
		id: r.id, class: command,
		fields: r.numbers(packed(acctUserCPU)+packed(acctSysCPU), packed(acctMemory), float64(order.Uint32(b[acctUser:]))),
	})
}

// line reads command|v3|user|system|elapsed|uid|gid|memory|io|pid|ppid|…|start.
func (r *pacct) line(line []byte) error {
	const userCPU, systemCPU, elapsed, user, memory, pid, least = 0, 1, 2, 3, 5, 7, 10
	command, rest, _ := bytes.Cut(line, []byte(acctTextMark))
	if r.words = splitAt(r.words, rest, '|'); len(r.words) < least {
		return r.skip(wrongFieldCount)
	}
	number := func(i int) float64 { return value.FloatOr(input.Trim(r.words[i])) }
	start, ok := value.Date(input.Trim(r.words[len(r.words)-1]), value.Unordered)
	if !ok {
		return r.skip(sink.Unreadable)
	}
	return r.add(job{
		arrival: start.Mul(acctHertz), service: number(elapsed), id: input.Trim(r.words[pid]), class: input.Trim(command),
		fields: r.numbers(number(userCPU)+number(systemCPU), number(memory), number(user)),
	})
}
