package folder

import "strconv"

// Claim reserves a point, unless another thread or process is computing it. A
// claim ends with its process, however that ends. Claims only save work: a point
// that is computed twice comes out the same.
func (f *Folder) Claim(key string) (release func(), ok bool) {
	f.lock.Lock()
	defer f.lock.Unlock()
	offset, _ := strconv.ParseInt(f.name(key)[:10], 16, 64)
	if f.held[key] || f.claims != nil && !lockByte(f.claims, offset) {
		return nil, false
	}
	f.held[key] = true
	return func() {
		f.lock.Lock()
		defer f.lock.Unlock()
		if delete(f.held, key); f.claims != nil {
			unlockByte(f.claims, offset)
		}
	}, true
}
