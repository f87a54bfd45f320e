package value

import (
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"
)

func number(t require.TestingT, text string) Exact {
	x, ok := Number([]byte(text))
	require.True(t, ok, text)
	return x
}

func scan(text string) (Decimal, int) {
	d, length := Scan((*[Padding]byte)([]byte(text + "," + strings.Repeat("7", Padding))))
	return d, int(length)
}

func TestNumbersAgreeWithStrconv(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := rapid.OneOf(
			rapid.StringMatching(`[0-9]{1,12}(\.[0-9]{0,12})?`),
			rapid.StringMatching(`[-+]?[0-9]{0,25}\.[0-9]{1,25}([eE][-+]?[0-9]{1,2})?`),
			rapid.Map(rapid.Float64Range(0, 1e7), func(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }),
		).Filter(func(s string) bool { return len(s) < 100 }).Draw(t, "text")
		want, err := strconv.ParseFloat(text, 64)
		require.NoError(t, err)
		require.Equal(t, want+0, number(t, text).Hi)
		if d, end := scan(text); end == len(text) {
			require.Equal(t, number(t, text), d.Exact())
		}
	})
}

func TestScanStopsAtTheFirstOtherByte(t *testing.T) {
	for text, want := range map[string]int{
		"12,": 2, "1.5\n": 3, ".5,": 2, "5.,": 2, "1.2.3": 3, "12345678,": 8, "1234567890123456789,": 19, "7\xff": 1, "3:4": 1, "3/4": 1,
		".,": 0, ",": 0, "-1,": 0, "12345678901234567890,": 0, "0.123456789012345678,": 20, strings.Repeat("1", 40): 0,
	} {
		_, end := scan(text)
		require.Equal(t, want, end, text)
	}
}

func TestNumberRefusesWhatIsNone(t *testing.T) {
	for _, text := range []string{"", "-", ".", "1e", "1e+", "1 2", "0x10", "1_000", "inf", "nan", "1e999", "1..2", "--1"} {
		_, ok := Number([]byte(text))
		require.False(t, ok, text)
	}
}

func TestDifferencesAreRoundedOnceAndPrintBack(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		places := rapid.IntRange(0, 9).Draw(t, "places")
		first := rapid.Int64Range(1e7, 1.8e18).Draw(t, "first")
		second := first + rapid.Int64Range(0, 1e14).Draw(t, "gap")
		unit := int64(math.Pow10(places))
		written := func(n int64) string {
			return strings.TrimSuffix(strings.TrimRight(fmt.Sprintf("%d.%0*d", n/unit, places, n%unit), "0"), ".")
		}
		want, _ := big.NewRat(second-first, unit).Float64()
		origin := number(t, written(first))
		got := number(t, written(second)).Minus(origin)
		require.InDelta(t, want, got, origin.Hi*0x1p-100+want*0x1p-52)
		require.Equal(t, written(second), string(NewClock(origin).Append(nil, got)))
	})
}

func TestScaleGivesTheNearestFloat(t *testing.T) {
	for ms := range 5000 {
		want, _ := strconv.ParseFloat(fmt.Sprintf("%de-3", ms), 64)
		require.Equal(t, want, NewScale(time.Millisecond, time.Second).OfFloat(float64(ms)))
		require.Equal(t, float64(ms), NewScale(time.Second, time.Millisecond).Of(number(t, fmt.Sprintf("%de-3", ms))).Hi)
	}
}

func TestDatesAgreeWithPackageTime(t *testing.T) {
	layouts := map[string]Order{
		time.RFC3339Nano: Unordered, time.RFC1123Z: Unordered, "2006-01-02 15:04:05.000000 -0700": Unordered,
		"02/Jan/2006:15:04:05 -0700": Unordered, "20060102T150405Z0700": Unordered, "Mon Jan _2 15:04:05 -0700 2006": Unordered,
		"January 2, 2006 3:04:05 PM -07:00": Unordered, "02.01.2006 15:04:05,000 -0700": Unordered, "2006/1/2 15:04 -0700": Unordered,
		"2-Jan-06 15:04:05 -0700": Unordered, "1/2/2006 3:04 pm -0700": MonthFirst, "02/01/06 15:04:05 -0700": DayFirst,
		"02-01-2006 15:04:05 GMT-0700": DayFirst,
	}
	rapid.Check(t, func(t *rapid.T) {
		zone := time.FixedZone("", 1800*rapid.IntRange(-22, 24).Draw(t, "zone"))
		moment := time.Unix(0, rapid.Int64Range(0, 3e18).Draw(t, "ns")).In(zone)
		for layout, order := range layouts {
			text := moment.Format(layout)
			want, err := time.Parse(layout, text)
			require.NoError(t, err)
			got, ok := Date([]byte(text), order)
			require.True(t, ok, text)
			require.InDelta(t, float64(want.Nanosecond())/1e9, got.Minus(Float(float64(want.Unix()))), 1e-15, text)
		}
	})
}

func TestZoneNames(t *testing.T) {
	for text, want := range map[string]float64{
		"1970-01-02": 86400, "1970-01-01 12:00:00 UTC": 43200, "1970-01-01 00:00 EST": 5 * 3600, "Thu Jan  1 10:00:00 CEST 1970": 8 * 3600,
		"1970-01-01 10:00:00 +0100 CET": 9 * 3600, "1970-01-01 10:00:00 +0530 IST": 4.5 * 3600, "1970-01-01 12:00 AM PST": 8 * 3600,
		"1970-01-01T10:00+01:00[Europe/Paris]": 9 * 3600, "Thu Jan 01 1970 10:00:00 GMT+0100 (Central European Standard Time)": 9 * 3600,
	} {
		got, ok := Date([]byte(text), Unordered)
		require.True(t, ok, text)
		require.Equal(t, want, got.Hi, text)
	}
}

func TestDateRefusesWhatIsNoneOrUnclear(t *testing.T) {
	for _, text := range []string{
		"", "12", "1.5", "10:00:00", "03/04/2026", "2026-02-30", "2026-13-01", "2026-01-01 25:00", "2026-01-01 10:00 IST", "Aug 5 00:50:12", "1.2.3", "10.0.0.1",
	} {
		_, ok := Date([]byte(text), Unordered)
		require.False(t, ok, text)
	}
}

func TestDurations(t *testing.T) {
	for text, want := range map[string]float64{
		"25ms": 0.025, "2 min": 120, "1h30m": 5400, "3µs": 3e-6, "-1.5s": -1.5, "1e3ms": 1, "PT1H0.5S": 3600.5, "P1DT2M": 86520,
		"1:02:03": 3723, "02:03.250": 123.25, "2-01:00:00": 176400, "2.01:00:00": 176400, "1 day, 0:00:01": 86401, "0 days 00:00:01.5": 1.5, "120:00:00": 432000,
	} {
		got, ok := Duration([]byte(text))
		require.True(t, ok, text)
		require.Equal(t, want, got.Hi, text)
	}
	for _, text := range []string{"", "5", "ms", "P1M", "1:2:3:4", "1:99", "1::2", "5 kg", "1e308d", "1h x", "UNLIMITED", "Partition_Limit"} {
		_, ok := Duration([]byte(text))
		require.False(t, ok, text)
	}
}

func TestLooseNumbers(t *testing.T) {
	type reading struct {
		x     float64
		shown Mark
	}
	for text, want := range map[string]reading{
		"12": {12, NoMark}, "1,5": {1.5, Comma}, "0,125": {0.125, Comma}, "1234,567": {1234.567, Comma}, "1.234,5": {1234.5, Comma}, "1,5e3": {1500, Comma},
		"1.234.567": {1234567, Comma}, "1,234,567": {1234567, Point}, "1'234.5": {1234.5, Point}, "1 234,567": {1234.567, Comma}, "−2": {-2, NoMark},
		"1,234": {1.234, EitherMark}, "1.234": {1234, EitherMark},
	} {
		x, shown, ok := Loose([]byte(text), Comma)
		require.True(t, ok, text)
		require.Equal(t, want, reading{x.Hi, shown}, text)
	}
	for _, text := range []string{"1,2,3", "1 2", "1.2.3", "1,23.4", ",", "1.234,5,6", "01.02.2026"} {
		_, _, ok := Loose([]byte(text), NoMark)
		require.False(t, ok, text)
	}
}

func FuzzValues(f *testing.F) {
	for _, seed := range []string{"12.5e-3", "1.234,5", "2026-03-04T10:00:00.5+01:00", "Tue 4 Mar 26 1:02 PM CET", "1-02:03:04.5", "P1DT2H", "1h 3ms"} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, text []byte) {
		if x, ok := Number(text); ok && len(text) < 100 {
			want, err := strconv.ParseFloat(string(text), 64)
			require.NoError(t, err)
			require.InDelta(t, want, x.Hi, math.Abs(want)*0x1p-52+1e-290)
		}
		if d, end := scan(string(text)); end > 0 {
			x := d.Exact()
			require.Equal(t, number(t, string(text[:end])).Hi, x.Hi)
		}
		if x, ok := Date(text, DayFirst); ok {
			require.Less(t, math.Abs(x.Hi), 3e11)
		}
		if x, _, ok := Loose(text, Comma); ok {
			require.True(t, x.Known())
		}
		if x, ok := Duration(text); ok {
			require.True(t, x.Known())
		}
	})
}
