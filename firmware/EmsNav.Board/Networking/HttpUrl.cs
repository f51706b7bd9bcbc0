using System;

namespace EmsNav.Board.Networking;

/// <summary>The parts of a URL that starts with http:// or https://, in lower case as the settings give it.</summary>
internal sealed class HttpUrl
{
    private const string PlainScheme = "http://";
    private const string SecureScheme = "https://";

    /// <summary>Throws if the port is no number, or if the URL holds what would break a request's first lines.</summary>
    public HttpUrl(string url)
    {
        foreach (char character in url.ToCharArray())
        {
            if (character <= ' ')
            {
                throw new ArgumentException("A URL holds no space.");
            }
        }

        IsSecure = url.StartsWith(SecureScheme);
        string rest = url.Substring(IsSecure ? SecureScheme.Length : PlainScheme.Length);
        int pathAt = rest.IndexOfAny(['/', '?']);
        Authority = pathAt < 0 ? rest : rest.Substring(0, pathAt);
        Path = pathAt < 0 ? "/" : (rest[pathAt] == '?' ? "/" : "") + rest.Substring(pathAt);

        // The colons of an IPv6 address are within brackets.
        int portAt = Authority.LastIndexOf(':');
        bool hasPort = portAt > Authority.LastIndexOf(']');
        Host = (hasPort ? Authority.Substring(0, portAt) : Authority).Trim('[', ']');
        Port = hasPort ? int.Parse(Authority.Substring(portAt + 1)) : IsSecure ? 443 : 80;
    }

    public bool IsSecure { get; }

    /// <summary>The host with any port, as the Host header gives it.</summary>
    public string Authority { get; }
    public string Host { get; }
    public int Port { get; }

    /// <summary>The path and the query.</summary>
    public string Path { get; }

    public bool IsNumeric => Host.IndexOf(':') >= 0 || Host.Trim("0123456789.".ToCharArray()).Length == 0;
}
