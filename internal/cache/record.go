package cache

import (
	"encoding/binary"
	"hash/crc32"
	"os"
)

// record locates one entry in a data file. In an index it is these fields,
// little-endian, and then their checksum.
type record struct {
	key    Key
	offset int64  // 8 bytes
	length int    // 4 bytes
	runs   int    // 4 bytes
	sum    uint32 // of the entry
}

const recordSize = 40

func (r record) appendTo(index []byte) []byte {
	start := len(index)
	index = append(index, r.key[:]...)
	index = binary.LittleEndian.AppendUint64(index, uint64(r.offset))
	index = binary.LittleEndian.AppendUint32(index, uint32(r.length))
	index = binary.LittleEndian.AppendUint32(index, uint32(r.runs))
	index = binary.LittleEndian.AppendUint32(index, r.sum)
	return binary.LittleEndian.AppendUint32(index, crc32.ChecksumIEEE(index[start:]))
}

// parseRecord reads the record at the start of b, and reports whether it is intact.
func parseRecord(b []byte) (record, bool) {
	return record{
		key:    Key(b[:16]),
		offset: int64(binary.LittleEndian.Uint64(b[16:])),
		length: int(binary.LittleEndian.Uint32(b[24:])),
		runs:   int(binary.LittleEndian.Uint32(b[28:])),
		sum:    binary.LittleEndian.Uint32(b[32:]),
	}, binary.LittleEndian.Uint32(b[36:]) == crc32.ChecksumIEEE(b[:36])
}

// read returns the record's entry from the data file at path, and reports
// whether it is intact.
func (r record) read(path string) ([]byte, bool) {
	f, err := os.Open(path)
	if err != nil {
		return nil, false
	}
	defer f.Close()
	if info, err := f.Stat(); err != nil || r.length < 0 || int64(r.length) > info.Size() {
		return nil, false
	}
	data := make([]byte, r.length)
	_, err = f.ReadAt(data, r.offset)
	return data, err == nil && crc32.ChecksumIEEE(data) == r.sum
}
