//go:build !unix

package folder

import "os"

// Here processes that share a folder may compute a point twice.

func lockByte(*os.File, int64) bool { return true }

func unlockByte(*os.File, int64) {}
