using System;
using System.IO;
using System.Net;
using System.Net.Security;
using System.Security.Cryptography.X509Certificates;
using System.Threading;

namespace EmsNav.Board;

/// <summary>One HTTP POST, on its own thread.</summary>
/// <remarks>
/// The firmware looks up names and shakes hands for TLS in native calls, which stop every thread. So a TLS connection is kept
/// for as long as the server allows, and hardware/README.md advises a numeric address inside the router's VPN.
/// </remarks>
internal sealed class Exchange
{
    public const int Pending = 0;
    public const int Failed = -1;

    private const int TimeoutMilliseconds = 20_000;
    private const int MaxReplyBytes = 32_768;

    /// <summary>
    /// The library drains a kept connection for a second, and would swallow the next reply if that came sooner.
    /// </summary>
    private const int DrainMilliseconds = 1200;

    public Exchange(string url, byte[] body, int count, X509Certificate? root)
    {
        byte[] copy = new byte[count];
        Array.Copy(body, copy, count);
        new Thread(() => Status = Run(url, copy, root)) { Priority = ThreadPriority.BelowNormal }.Start();
    }

    /// <summary><see cref="Pending"/>, <see cref="Failed"/> or the HTTP status. Set after the reply.</summary>
    public int Status { get; private set; }
    public byte[] Reply { get; private set; } = [];

    private int Run(string url, byte[] body, X509Certificate? root)
    {
        bool isSecure = url.ToLower().StartsWith("https:");
        try
        {
            using var request = (HttpWebRequest)WebRequest.Create(url);
            request.Method = "POST";
            request.ContentType = "application/octet-stream";
            request.ContentLength = body.Length;
            request.KeepAlive = isSecure;
            request.ReadWriteTimeout = TimeoutMilliseconds;

            // By default the library checks no certificate, and offers TLS 1.3 alone.
            request.SslVerification = SslVerification.CertificateRequired;
            request.SslProtocols = SslProtocols.Tls12;
            request.HttpsAuthentCert = root;
            Stream stream = request.GetRequestStream();
            if (body.Length > 0)
            {
                stream.Write(body, 0, body.Length);
            }

            using var response = (HttpWebResponse)request.GetResponse();
            Reply = Read(response);
            return (int)response.StatusCode;
        }
        catch (Exception)
        {
            return Failed;
        }
        finally
        {
            Thread.Sleep(isSecure ? DrainMilliseconds : 0);
        }
    }

    /// <summary>A reply of unknown length is in chunks, or ends with the connection.</summary>
    private static byte[] Read(HttpWebResponse response)
    {
        long length = response.ContentLength;
        byte[] buffer = new byte[length >= 0 && length <= MaxReplyBytes ? (int)length : MaxReplyBytes + 1];
        Stream stream = response.GetResponseStream();
        int count = 0;
        for (int read = 1; read > 0 && count < buffer.Length; count += read)
        {
            read = stream.Read(buffer, count, buffer.Length - count);
        }

        if (count > MaxReplyBytes || count < length)
        {
            throw new IOException();
        }

        byte[] reply = new byte[count];
        Array.Copy(buffer, reply, count);
        return reply;
    }
}
