module github.com/lindley-sim/lindley

go 1.26
