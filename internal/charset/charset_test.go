package charset

import (
	"testing"

	"github.com/stretchr/testify/require"
)

func TestDecode(t *testing.T) {
	for _, c := range []struct {
		data, name, want string
		guessed          bool
	}{
		{data: "", want: ""},
		{data: "café", want: "café"},
		{data: "cafe\u0301", want: "café"},
		{data: "\xef\xbb\xbfcafé", name: "cp1251", want: "café"},
		{data: "\xff\xfec\x00\xe9\x00", want: "cé"},
		{data: "\xfe\xff\x00c\x00\xe9", want: "cé"},
		{data: "\xff\xfe\x00\x00\xe9\x00\x00\x00", want: "é"},
		{data: "a\x00r\x00r\x00i\x00v\x00a\x00l\x00,\x00\xe9\x00", want: "arrival,é"},
		{data: "\x00a\x00r\x00r\x00i\x00v\x00a\x00l\x00,", want: "arrival,"},
		{data: "caf\xe9 é \x80", want: "café é €", guessed: true},
		{data: "\xe4\xe0", name: "CP1251", want: "да"},
		{data: "\x95\x5c", name: "cp932", want: "表"},
	} {
		text, guessed, err := Decode([]byte(c.data), c.name)
		require.NoError(t, err)
		require.Equal(t, c.want, text)
		require.Equal(t, c.guessed, guessed, c.want)
	}
	_, _, err := Decode(nil, "klingon")
	require.ErrorContains(t, err, "cp1252")
}
