// Modzip packs the last commit of the clone as a module version, in a folder that GOPROXY can name.
//
//	go -C tools run ./modzip VERSION FOLDER
package main

import (
	"bytes"
	"errors"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"

	"golang.org/x/mod/module"
	"golang.org/x/mod/zip"
)

const path = "github.com/solvency/solvency"

func main() {
	log.SetFlags(0)
	if len(os.Args) != 3 || !filepath.IsAbs(os.Args[2]) {
		log.Fatal("usage: go -C tools run ./modzip VERSION FOLDER, with an absolute FOLDER")
	}
	if err := pack(os.Args[1], filepath.Join(os.Args[2], filepath.FromSlash(path), "@v")); err != nil {
		log.Fatal(err)
	}
}

func pack(version, folder string) error {
	clone, err := filepath.Abs("..")
	if err != nil {
		return err
	}
	var archive bytes.Buffer
	if err := zip.CreateFromVCS(&archive, module.Version{Path: path, Version: version}, clone, "HEAD", ""); err != nil {
		return err
	}
	goMod, err := exec.Command("git", "show", "HEAD:go.mod").Output()
	if err := errors.Join(err, os.MkdirAll(folder, 0o777)); err != nil {
		return err
	}
	for name, data := range map[string][]byte{
		version + ".zip": archive.Bytes(), version + ".mod": goMod,
		version + ".info": fmt.Appendf(nil, "{\"Version\": %q}\n", version), "list": []byte(version + "\n"),
	} {
		if err := os.WriteFile(filepath.Join(folder, name), data, 0o666); err != nil {
			return err
		}
	}
	return nil
}
