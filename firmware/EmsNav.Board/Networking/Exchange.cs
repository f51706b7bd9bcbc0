using System;
using System.Threading;

namespace EmsNav.Board.Networking;

/// <summary>One HTTP POST, on its own thread.</summary>
internal sealed class Exchange
{
    public const int Pending = 0;
    public const int Failed = -1;

    public Exchange(HttpPoster poster, string url, byte[] body, int count)
    {
        byte[] copy = new byte[count];
        Array.Copy(body, copy, count);
        new Thread(() => Status = Run(poster, url, copy)) { Priority = ThreadPriority.BelowNormal }.Start();
    }

    /// <summary><see cref="Pending"/>, <see cref="Failed"/> or the HTTP status. Set after the reply.</summary>
    public int Status { get; private set; }
    public byte[] Reply { get; private set; } = [];

    private int Run(HttpPoster poster, string url, byte[] body)
    {
        try
        {
            HttpReply reply = poster.Post(url, body);
            Reply = reply.Body;
            return reply.Status;
        }
        catch (Exception)
        {
            return Failed;
        }
    }
}
