package scenarios

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestEveryEntryLoadsAndIsDescribed(t *testing.T) {
	entries, err := List()
	require.NoError(t, err)
	require.NotEmpty(t, entries)
	for _, e := range entries {
		t.Run(e.Name, func(t *testing.T) {
			s, err := Load(e.Name, nil)
			require.NoError(t, err)
			require.Equal(t, e.Name, s.Name)
			require.Equal(t, e.About, s.About)
			require.True(t, strings.HasPrefix(s.Text(), "# "), "an entry starts with a comment on the system")
			require.True(t, strings.HasSuffix(e.Question, "?"), e.Question)
			require.LessOrEqual(t, len([]rune(e.Question)), 90)
			require.NotEmpty(t, e.Subject)
			require.NotEmpty(t, e.Source.Authors)
			require.NotZero(t, e.Source.Year)
			require.NotEmpty(t, s.Expect)
			for _, known := range s.Expect {
				_, err := s.With(known.Set)
				require.NoError(t, err, known.Place)
			}
		})
	}
}

func TestEachOfTheFortyPapersHasAnEntry(t *testing.T) {
	entries, err := List()
	require.NoError(t, err)
	titles := map[string]string{}
	for _, e := range entries {
		paper := fmt.Sprint(e.Source.Authors, " ", e.Source.Year)
		require.NotEmpty(t, e.Source.Title, e.Name)
		if title, seen := titles[paper]; seen {
			require.Equal(t, title, e.Source.Title, e.Name)
		}
		titles[paper] = e.Source.Title
	}
	papers := []string{"Allen 1980", "Arthurs and Stuck 1983", "Kleinrock 1974"}
	for _, authors := range []string{
		"Arthurs and Kaufman", "Asztalos", "Badel and Leroudier", "Balbo and Denning", "Bard", "Benczúr and Krámli",
		"Błażewicz and Węglarz", "Boguslavskii and Gelenbe", "Brandwajn and Hernandez", "Butrimenko and Sichra",
		"Buzen and Denning", "De Carlini, Mazzeo and Savy", "F. W. Allen", "Fayolle and Iasnogorodski", "Fredericks",
		"Geck", "Guillemaud", "Herzog and Hoffmann", "Hofri and Tzelnic", "Kienzle and Sevcik", "Kobayashi",
		"Kritzinger, Krzesinski and Teunissen", "Kurinckx and Pujolle", "Lazowska and Addison", "Lin", "Materna",
		"Pujolle and Soula", "Reiser", "Roode", "Ruschitzka", "Segall", "Sevcik and Mitrani", "Spaniol", "Stewart",
		"Török", "van de Riet", "Walke and Rosenbohm",
	} {
		papers = append(papers, authors+" 1979")
	}
	require.Len(t, papers, 40)
	require.ElementsMatch(t, papers, slices.Collect(maps.Keys(titles)))
}

func TestEntriesKeepTheirParameters(t *testing.T) {
	const batch = "overhead io_time window"
	for name, params := range map[string]string{
		"m2": `executors terminals think swap quantum compute local_io local_gap remote_gap
			seek_min seek_max accesses channel fp_cpu bus`,
		"hybrid-batch": batch, "hybrid-batch-bursts": batch, "timesharing": "discipline",
	} {
		s, err := Load(name, nil)
		require.NoError(t, err)
		require.Subset(t, slices.Collect(maps.Keys(s.Params)), strings.Fields(params), name)
	}
}

func TestDataAreTheTablesAlone(t *testing.T) {
	text, ok := Data("measured-mainframe.csv")
	require.True(t, ok)
	require.True(t, strings.HasPrefix(string(text), "class,device,"))
	for _, name := range []string{"m2", "m2.yaml", "m2.csv", "../catalogue/timesharing.csv"} {
		_, ok := Data(name)
		require.False(t, ok, name)
	}
}
