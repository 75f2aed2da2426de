// Answers re2.test.ts with Go's regexp. It reads a list of cases as JSON, and writes for each null
// if the pattern is refused, or else for each text the byte offsets of the first match's groups.
package main

import (
	"encoding/json"
	"log"
	"os"
	"regexp"
)

func main() {
	var cases []struct {
		Pattern string
		Texts   []string
	}
	if err := json.NewDecoder(os.Stdin).Decode(&cases); err != nil {
		log.Fatal(err)
	}
	answers := make([][][]int, len(cases))
	for index, asked := range cases {
		if regex, err := regexp.Compile(asked.Pattern); err == nil {
			for _, text := range asked.Texts {
				answers[index] = append(answers[index], regex.FindStringSubmatchIndex(text))
			}
		}
	}
	if err := json.NewEncoder(os.Stdout).Encode(answers); err != nil {
		log.Fatal(err)
	}
}
