//go:build ignore

// Pack writes folders as archives, and prints their SHA-256 checksums:
//
//	go run pack.go SECONDS ARCHIVE...
//
// NAME.tar.gz or NAME.zip gets the folder NAME beside it, with every file dated
// SECONDS after 1970. Unlike those of tar and zip, the bytes do not depend on
// the system, its user, its umask or its time zone.
package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"log"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"
)

type file struct {
	name string
	mode fs.FileMode
	data []byte
}

func main() {
	log.SetFlags(0)
	if len(os.Args) < 3 {
		log.Fatal("usage: go run pack.go SECONDS ARCHIVE...")
	}
	seconds, err := strconv.ParseInt(os.Args[1], 10, 64)
	if err != nil {
		log.Fatal(err)
	}
	for _, archive := range os.Args[2:] {
		if err := pack(archive, time.Unix(seconds, 0).UTC()); err != nil {
			log.Fatalf("%s: %v", archive, err)
		}
	}
}

func pack(archive string, date time.Time) error {
	write, dir := writeTarGz, strings.TrimSuffix(archive, ".tar.gz")
	if name, ok := strings.CutSuffix(archive, ".zip"); ok {
		write, dir = writeZip, name
	}
	files, err := readFolder(dir)
	if err != nil {
		return err
	}
	var b bytes.Buffer
	if err := write(&b, files, date); err != nil {
		return err
	}
	fmt.Printf("%x  %s\n", sha256.Sum256(b.Bytes()), filepath.Base(archive))
	return os.WriteFile(archive, b.Bytes(), 0o666)
}

// readFolder returns the files below dir in lexical order, named from dir's own name on.
func readFolder(dir string) ([]file, error) {
	var files []file
	parent := os.DirFS(filepath.Dir(dir))
	err := fs.WalkDir(parent, filepath.Base(dir), func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		f := file{name: name, mode: 0o644}
		if strings.TrimSuffix(entry.Name(), ".exe") == "runexp" {
			f.mode = 0o755
		}
		f.data, err = fs.ReadFile(parent, name)
		files = append(files, f)
		return err
	})
	return files, err
}

func writeTarGz(w io.Writer, files []file, date time.Time) error {
	compressed := gzip.NewWriter(w)
	archive := tar.NewWriter(compressed)
	for _, f := range files {
		header := &tar.Header{Name: f.name, Mode: int64(f.mode), Size: int64(len(f.data)), ModTime: date}
		if err := archive.WriteHeader(header); err != nil {
			return err
		}
		if _, err := archive.Write(f.data); err != nil {
			return err
		}
	}
	return errors.Join(archive.Close(), compressed.Close())
}

func writeZip(w io.Writer, files []file, date time.Time) error {
	archive := zip.NewWriter(w)
	for _, f := range files {
		header := &zip.FileHeader{Name: f.name, Method: zip.Deflate, Modified: date}
		header.SetMode(f.mode)
		entry, err := archive.CreateHeader(header)
		if err != nil {
			return err
		}
		if _, err := entry.Write(f.data); err != nil {
			return err
		}
	}
	return archive.Close()
}
