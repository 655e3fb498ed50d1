package web

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"strconv"
	"strings"

	"github.com/pith/pith/internal/lib/weburl"
)

const (
	maxRedirects = 20
	// maxURL bounds what is parsed outside the budget.
	maxURL = 1 << 20
)

// outgoing is a request as script describes it. A redirect changes it.
type outgoing struct {
	Method   string   `pith:"method"`
	URL      string   `pith:"url"`
	Headers  []string `pith:"headers"`
	Redirect string   `pith:"redirect"`
	Body     []byte   `pith:"body"`
	Streams  bool     `pith:"streams"`

	redirected bool
}

// follow sends o and follows redirects as the Fetch Standard says, which is not quite as net/http does.
func (s *transferState) follow(o *outgoing) (*http.Response, error) {
	if s.allow == nil {
		return nil, errors.New("the host allows no requests")
	}
	if err := checkHeaders(nil, o.Headers); err != nil {
		return nil, err
	}
	header := http.Header{}
	addHeaders(header, o.Headers)
	target, err := httpURL(o.URL, nil)
	if err != nil {
		return nil, err
	}
	client := *s.client
	client.CheckRedirect = func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }
	var via []*http.Request
	var response *http.Response
	for {
		request, err := s.newRequest(o, &target, header)
		if err != nil {
			return nil, err
		}
		request.Response = response
		if err = s.permit(request, via); response != nil {
			if errors.Is(err, http.ErrUseLastResponse) {
				return response, nil
			}
			_ = response.Body.Close() // it is not wanted
		}
		if err != nil {
			return nil, err
		}
		o.URL, o.redirected = target.String(), len(via) > 0
		if response, err = client.Do(request); err != nil {
			if wrapped, ok := errors.AsType[*url.Error](err); ok {
				err = wrapped.Err // the URL may have what allow added
			}
			return nil, err
		}
		if !isRedirect(response) || o.Redirect == "manual" {
			return response, nil
		}
		if via = append(via, request); len(via) > maxRedirects {
			err = errors.New("redirect count exceeded")
		} else {
			err = o.redirect(response, &target, header)
		}
		if err != nil {
			_ = response.Body.Close() // it is not wanted
			return nil, err
		}
	}
}

// permit asks the host: its client's policy for redirects, and then allow, which so sees the request as it will go.
func (s *transferState) permit(request *http.Request, via []*http.Request) error {
	if check := s.client.CheckRedirect; check != nil && len(via) > 0 {
		if err := check(request, via); err != nil {
			return err
		}
	}
	return s.allow(request)
}

func isRedirect(response *http.Response) bool {
	switch response.StatusCode {
	case http.StatusMovedPermanently, http.StatusFound, http.StatusSeeOther, http.StatusTemporaryRedirect, http.StatusPermanentRedirect:
		return response.Header.Get("Location") != ""
	}
	return false
}

// redirect changes o, target and header to those of the request that response asks for.
func (o *outgoing) redirect(response *http.Response, target *weburl.URL, header http.Header) error {
	status := response.StatusCode
	if o.Redirect == "error" {
		return errors.New("unexpected redirect")
	}
	if o.Streams && status != http.StatusSeeOther {
		return errors.New("a body that is a stream cannot follow a redirect")
	}
	next, err := httpURL(response.Header.Get("Location"), target)
	if err != nil {
		return err
	}
	if status <= http.StatusFound && o.Method == http.MethodPost || status == http.StatusSeeOther && o.Method != http.MethodHead {
		o.Method, o.Body, o.Streams = http.MethodGet, nil, false
		deleteHeaders(header, "Content-Encoding", "Content-Language", "Content-Location", "Content-Type")
	}
	if next.Get("origin") != target.Get("origin") {
		deleteHeaders(header, "Authorization", "Proxy-Authorization", "Cookie")
	}
	*target = next
	return nil
}

func deleteHeaders(header http.Header, names ...string) {
	for _, name := range names {
		header.Del(name)
	}
}

func httpURL(text string, base *weburl.URL) (weburl.URL, error) {
	if len(text) > maxURL {
		return weburl.URL{}, errors.New("the URL is too long")
	}
	u, ok := weburl.Parse(text, base)
	switch u.Fragment = ""; {
	case !ok:
		return u, errors.New("invalid URL")
	case u.Scheme != "http" && u.Scheme != "https":
		return u, fmt.Errorf("the scheme %.20q is not supported", u.Scheme)
	case u.Username != "" || u.Password != "":
		return u, errors.New("the URL has credentials")
	}
	return u, nil
}

func (s *transferState) newRequest(o *outgoing, target *weburl.URL, header http.Header) (*http.Request, error) {
	if strings.EqualFold(o.Method, http.MethodConnect) {
		return nil, errors.New("the method CONNECT is not supported")
	}
	var body io.Reader
	if o.Streams {
		body = s.uploaded
	} else if o.Body != nil {
		body = bytes.NewReader(o.Body)
	}
	escaped := *target
	escaped.Path = escapeForGo(target.Path)
	request, err := http.NewRequestWithContext(s.ctx, o.Method, escaped.String(), body)
	if err != nil {
		return nil, err
	}
	request.Header = header.Clone()
	if length, err := strconv.ParseInt(header.Get("Content-Length"), 10, 64); err == nil && o.Streams && length > 0 {
		request.ContentLength = length
	}
	// The transport writes these. It asks for no encoding that cannot be undone here.
	deleteHeaders(request.Header, "Host", "Content-Length", "Accept-Encoding")
	if header["Accept"] == nil {
		request.Header.Set("Accept", "*/*")
	}
	return request, nil
}

// escapeForGo escapes what the URL Standard leaves in a path and package url does not
// take. That would refuse the path, or write it afresh and so turn %2F into a slash.
func escapeForGo(path string) string {
	var escaped strings.Builder
	for i := range len(path) {
		c, escape := path[i], path[i:min(i+3, len(path))]
		if c == '|' || c == '%' && len(weburl.Decode(escape)) == len(escape) {
			escaped.WriteString(url.PathEscape(string(rune(c))))
		} else {
			escaped.WriteByte(c)
		}
	}
	return escaped.String()
}
