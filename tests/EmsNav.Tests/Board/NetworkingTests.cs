using System.Net;
using System.Net.Sockets;
using System.Text;
using EmsNav.Board.Networking;
using EmsNav.Conformance.Driving;
using EmsNav.Peripherals.Uplink;
using EmsNav.Tests.Unit.Crew;
using EmsNav.Unit.Names;

namespace EmsNav.Tests.Board;

/// <summary>The board's own DNS and HTTP, over real sockets on loopback. Its TLS is the platform's, and is left out.</summary>
public sealed class NetworkingTests : IDisposable
{
    private const string Hello = "HTTP/1.1 200 OK\r\nContent-Length: 5\r\n\r\nhello";

    private readonly LoopbackNameServer _names = new();
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly StandInBoard _clock = new();
    private readonly List<string> _handshakes = [];
    private readonly NameResolver _resolver;
    private readonly HttpPoster _poster;

    public NetworkingTests()
    {
        _listener.Start();
        _resolver = new NameResolver(new DnsSocket(_ => _names.EndPoint), _clock, new DesktopDigests());
        _poster = new HttpPoster(_resolver, (socket, host) =>
        {
            _handshakes.Add(host);
            return new NetworkStream(socket);
        });
    }

    private int Port => ((IPEndPoint)_listener.LocalEndpoint).Port;

    public void Dispose()
    {
        _names.Dispose();
        _listener.Dispose();
    }

    [Fact]
    public void A_post_to_a_name_goes_to_its_address_with_the_name_as_its_host()
    {
        Exchange exchange = Post($"http://fleet.example.org:{Port}/ems/unit?a=1", "ping");
        using Socket server = Accept();

        Assert.Equal(
            $"POST /ems/unit?a=1 HTTP/1.1\r\nHost: fleet.example.org:{Port}\r\nContent-Type: application/octet-stream\r\n"
            + "Content-Length: 4\r\nConnection: close\r\n\r\nping",
            Answer(server, Hello));
        Assert.Equal((200, "hello"), Await(exchange));
        Assert.Equal(0, server.Receive(new byte[1]));
    }

    [Fact]
    public void The_real_server_takes_a_units_message_sent_to_its_name()
    {
        using var control = new ControlRoom();
        Cab cab = control.Park();
        byte[] request = cab.Network.Requests[0];

        HttpReply reply = _poster.Post(
            $"http://fleet.example.org:{new Uri(control.Fleet.Url).Port}{EmsNav.Core.Wire.Envelope.Path}", request);

        Assert.Equal(200, reply.Status);
        Assert.Equal(control.Fleet.Answer(request).Body.Length, reply.Body.Length);
        Assert.NotEmpty(reply.Body);
    }

    [Fact]
    public void Each_query_has_a_random_id_and_no_other_sender_is_heard()
    {
        using var stranger = new UdpClient(new IPEndPoint(IPAddress.Loopback, 0));
        _names.Answers = (query, sender) => stranger.Send(LoopbackNameServer.Reply(query, "7f000002"), sender) > 0;

        for (int i = 0; i < 20; i++)
        {
            Assert.Equal([127, 0, 0, 1], _resolver.Resolve($"host{i}.example.org"));
        }

        Assert.InRange(_names.Queries.Select(query => BitConverter.ToUInt16(query)).Distinct().Count(), 17, 60);
    }

    [Fact]
    public void A_lost_query_is_sent_again_and_a_name_server_that_has_gone_leaves_the_address_in_use()
    {
        _names.Answers = (_, _) => _names.Queries.Count > 1;
        Assert.Equal([127, 0, 0, 1], _resolver.Resolve("fleet.example.org"));

        _names.Answers = (_, _) => false;
        _clock.UptimeMilliseconds = 3_600_000;
        Assert.Equal([127, 0, 0, 1], _resolver.Resolve("fleet.example.org"));
        Assert.InRange(_names.Queries.Count, 4, 5);
    }

    [Fact]
    public void A_secure_connection_is_used_again_until_the_server_closes_it()
    {
        string url = $"https://fleet.example.org:{Port}";
        Exchange first = Post(url);
        using (Socket server = Accept())
        {
            Assert.DoesNotContain("close", Answer(server, Hello));
            Await(first);
            Exchange second = Post(url);
            Answer(server, Hello);
            Assert.Equal((200, "hello"), Await(second));
        }

        Exchange third = Post(url);
        using Socket again = Accept();
        Answer(again, Hello);
        Assert.Equal((200, "hello"), Await(third));
        Assert.Equal(["fleet.example.org", "fleet.example.org"], _handshakes);
    }

    [Fact]
    public void A_failed_handshake_closes_its_socket_and_a_numeric_address_is_not_looked_up()
    {
        Socket used = null;
        var poster = new HttpPoster(_resolver, (socket, _) =>
        {
            used = socket;
            throw new IOException();
        });

        Assert.Throws<IOException>(() => poster.Post($"https://127.0.0.1:{Port}", []));
        Assert.True(used.SafeHandle.IsClosed);
        Assert.Empty(_names.Queries);
    }

    [Theory]
    [InlineData("http://fleet.example.org", "fleet.example.org", 80, "/", false)]
    [InlineData("https://10.example.org/a:b", "10.example.org", 443, "/a:b", false)]
    [InlineData("http://10.8.0.2:5055?id=A/1", "10.8.0.2", 5055, "/?id=A/1", true)]
    [InlineData("http://[fd00::1]/x", "fd00::1", 80, "/x", true)]
    public void A_url_is_taken_apart(string text, string host, int port, string path, bool isNumeric)
    {
        var url = new HttpUrl(text);
        Assert.Equal((host, port, path, isNumeric), (url.Host, url.Port, url.Path, url.IsNumeric));
    }

    [Theory]
    [InlineData("fleet..org")]
    [InlineData("flötte.org")]
    [InlineData("")]
    public void What_cannot_be_a_name_is_not_asked_for(string host)
    {
        Assert.Throws<ArgumentException>(() => _resolver.Resolve(host));
        Assert.Empty(_names.Queries);
    }

    [Theory]
    [InlineData(Hello + "more", 200, "hello", true)]
    [InlineData("HTTP/1.1 100 Continue\r\n\r\n" + Hello, 200, "hello", true)]
    [InlineData("HTTP/1.1 200 OK\r\nTRANSFER-ENCODING: Chunked\r\n\r\n2;x=y\r\nhe\r\nA\r\nllo, world\r\n0\r\nA: b\r\n\r\n",
        200, "hello, world", true)]
    [InlineData("HTTP/1.0 200 OK\nServer: old\n\nhello", 200, "hello", false)]
    [InlineData("HTTP/1.1 429\r\nConnection: Close\r\ncontent-length:0\r\n\r\n", 429, "", false)]
    [InlineData("HTTP/1.1 204 No Content\r\n\r\n", 204, "", true)]
    public void A_reply_is_read_however_it_is_framed_and_split(string text, int status, string body, bool leavesOpen)
    {
        foreach (Stream stream in (Stream[])[new MemoryStream(Encoding.ASCII.GetBytes(text)), new Trickle(text)])
        {
            var reply = new HttpReply(stream);
            Assert.Equal((status, body, leavesOpen), (reply.Status, Encoding.ASCII.GetString(reply.Body), reply.LeavesOpen));
        }
    }

    [Theory]
    [InlineData("", 0)]
    [InlineData("SSH-2.0 server\r\n\r\n", 0)]
    [InlineData("HTTP/1.1 200 OK\r\nContent-Length: 6\r\n\r\nhello", 0)]
    [InlineData("HTTP/1.1 200 OK\r\nContent-Length: -1\r\n\r\nhello", 0)]
    [InlineData("HTTP/1.1 200 OK\r\nContent-Length: 4294967301\r\n\r\nhello", 0)]
    [InlineData("HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n5\r\nhello\r\n", 0)]
    [InlineData("HTTP/1.1 200 OK\r\n\r\n", HttpReply.MaxBodyBytes + 1)]
    public void A_reply_that_is_cut_short_malformed_or_too_long_is_a_failure(string text, int padding) =>
        Assert.Throws<IOException>(
            () => new HttpReply(new MemoryStream(Encoding.ASCII.GetBytes(text + new string('a', padding)))));

    /// <summary>Reads a request, which comes in one piece, and sends a reply.</summary>
    private static string Answer(Socket server, string reply)
    {
        byte[] buffer = new byte[1024];
        server.ReceiveTimeout = 60_000;
        string request = Encoding.ASCII.GetString(buffer, 0, server.Receive(buffer));
        server.Send(Encoding.ASCII.GetBytes(reply));
        return request;
    }

    private static (int Status, string Body) Await(Exchange exchange)
    {
        Assert.True(SpinWait.SpinUntil(() => exchange.Status != Exchange.Pending, TimeSpan.FromMinutes(1)));
        return (exchange.Status, Encoding.ASCII.GetString(exchange.Reply));
    }

    private Socket Accept()
    {
        Assert.True(_listener.Server.Poll(TimeSpan.FromMinutes(1), SelectMode.SelectRead), "Nothing connected.");
        return _listener.AcceptSocket();
    }

    private Exchange Post(string url, string body = "") =>
        new(_poster, url, Encoding.ASCII.GetBytes(body + "unsent"), body.Length);

    /// <summary>Gives a byte at a time.</summary>
    private sealed class Trickle(string text) : MemoryStream(Encoding.ASCII.GetBytes(text))
    {
        public override int Read(byte[] buffer, int offset, int count) => base.Read(buffer, offset, 1);
    }
}
