using System.Net;
using System.Net.Http.Json;
using EmsNav.Live;
using EmsNav.Live.Page;
using EmsNav.Live.Running;
using EmsNav.Tests.Fleet;
using EmsNav.Tests.Support;
using EmsNav.Unit.Hardware;

namespace EmsNav.Tests.Live;

/// <summary>Who may use the page, and what becomes of a press or a sound that is late.</summary>
public sealed class PageTests : IClock, IDisposable
{
    private readonly TempFolder _card = new();
    private readonly HttpClient _client = new(new SocketsHttpHandler { UseProxy = false });

    public PageTests() => File.WriteAllBytes(_card.PathOf("graph-a.blrn"), TestDispatch.Graph);

    public long UptimeMilliseconds { get; private set; }

    private LiveOptions Options => new(_card.PathOf(""), _card.PathOf("no-port")) { Urls = "http://127.0.0.1:0" };

    [Theory]
    [InlineData(null, false)]
    [InlineData(";", false)]
    [InlineData("http://localhost:5090;http://[::1]:5091", false)]
    [InlineData("http://*:5090", true)]
    [InlineData("http://0.0.0.0:5090", true)]
    [InlineData("http://127.0.0.1:5090;http://192.0.2.7:5090", true)]
    public void Any_address_but_loopback_calls_for_a_key(string? urls, bool needsKey) =>
        Assert.Equal(needsKey, LiveUnit.ListenersOf(Options with { Urls = urls }).IsExposed);

    [SkippableFact]
    public async Task With_no_key_only_this_machines_own_page_is_answered()
    {
        PseudoTerminal.RequireLinux();
        await using LiveUnit unit = await LiveUnit.StartAsync(Options);

        Assert.Null(unit.Key);
        Assert.Equal(HttpStatusCode.OK, await StatusAsync(unit, "GET /unit/news", key: "none"));
        Assert.Equal(HttpStatusCode.OK, await StatusAsync(unit, "GET /unit/news", key: "none", host: "[::1]:5090"));
        Assert.Equal(HttpStatusCode.Forbidden, await StatusAsync(unit, "GET /unit/news", key: "none", host: "rebound.example"));
        Assert.Equal(HttpStatusCode.Forbidden, await StatusAsync(unit, "GET /UNIT/news"));
        Assert.Equal(HttpStatusCode.Forbidden, await StatusAsync(unit, "POST /unit/press", body: new { Button = 0 }));
        Assert.Equal(HttpStatusCode.Forbidden, await StatusAsync(unit, "OPTIONS /unit/press"));
        Assert.Equal(HttpStatusCode.BadRequest, await StatusAsync(unit, "POST /unit/press", "none", body: new { Button = 3 }));
        Assert.Equal(HttpStatusCode.BadRequest, await StatusAsync(unit, "POST /unit/trip", "none", body: new { Title = "Home" }));

        var second = CommandRun.Of("unit", Options.CardFolder, "--gps", Options.Receiver, "--urls", Options.Urls);
        Assert.Equal(1, second.ExitCode);
        Assert.Contains("Another unit is running", second.Errors);
    }

    [SkippableFact]
    public async Task With_a_key_nothing_of_the_unit_is_given_without_it()
    {
        PseudoTerminal.RequireLinux();
        await using LiveUnit unit = await LiveUnit.StartAsync(Options with { RequiresKey = true });

        Assert.Equal(HttpStatusCode.OK, await StatusAsync(unit, "GET /", host: "ambulance.example"));
        Assert.Equal(HttpStatusCode.OK, await StatusAsync(unit, "GET /unit/places?q=east", unit.Key));
        foreach (string call in (string[])["GET /unit/news", "GET /unit/places?q=east", "POST /unit/press", "POST /unit/lights"])
        {
            Assert.Equal(HttpStatusCode.Unauthorized, await StatusAsync(unit, call, key: unit.Key[..^1]));
            Assert.Equal(HttpStatusCode.Unauthorized, await StatusAsync(unit, call, key: "-"));
        }

        Assert.Equal(unit.Key, PageKey.Of(Options.CardFolder).Text);
    }

    [SkippableFact]
    public async Task A_card_is_not_prepared_while_a_unit_runs_from_it()
    {
        PseudoTerminal.RequireLinux();
        string graph = _card.PathOf("new.blrn");
        File.WriteAllBytes(graph, TestDispatch.Graph);
        await using (await LiveUnit.StartAsync(Options))
        {
            var refused = CommandRun.Of("card", graph, Options.CardFolder);
            Assert.Equal(1, refused.ExitCode);
            Assert.Contains("Stop the unit first", refused.Errors);
            Assert.False(File.Exists(_card.PathOf("deploy.json")));
        }

        Assert.Equal(0, CommandRun.Of("card", graph, Options.CardFolder).ExitCode);
    }

    [Fact]
    public void A_folder_that_is_no_card_is_refused() =>
        Assert.Contains("Prepare it with 'emsnav card'", CommandRun.Of("unit", _card.PathOf("no"), "--gps", "COM3").Errors);

    [Fact]
    public void A_press_counts_only_under_a_recent_picture_in_which_the_button_meant_what_it_does_now()
    {
        var controls = new PageControls(this);
        void Draw(long at, string right, int job) =>
            controls.NoteDrawn(new Picture(UptimeMilliseconds = at, [], "", [$"{at}", null, right]), job);
        bool Counts(Button button, long? pictureAt)
        {
            controls.Press(button, UptimeMilliseconds, pictureAt);
            return controls.TakePress() == button;
        }

        Draw(1000, "Accept", job: 1);
        Draw(2000, "Accept", job: 1);
        Assert.True(Counts(Button.Right, 1000));
        Draw(3000, "Accept", job: 2);
        Assert.False(Counts(Button.Right, 2000));
        Draw(4000, "Mobile", job: 2);
        Assert.False(Counts(Button.Right, 3000));
        Draw(9000, "Mobile", job: 2);
        Assert.False(Counts(Button.Right, 4000));
        Assert.False(Counts(Button.Right, null));
        Assert.True(Counts(Button.Left, null));
    }

    [Fact]
    public async Task A_page_gets_each_sound_once_and_never_late()
    {
        var broadcast = new Broadcast(this);
        var speaker = new PageSpeaker(broadcast, this);
        speaker.Play([440, 100]);
        Bulletin first = await broadcast.AfterAsync(null, default);
        int room = speaker.RoomBytes;
        speaker.Write(new byte[16_384], 3200);
        Bulletin second = await broadcast.AfterAsync(first.Edition, default);

        Assert.Empty(first.Noises);
        Assert.Equal(3200, Assert.Single(second.Noises).Speech.Length);
        Assert.Equal(room - 3200, speaker.RoomBytes);

        speaker.Play([880, 100]);
        UptimeMilliseconds += 1500;
        Assert.Empty((await broadcast.AfterAsync(second.Edition, default)).Noises);
        Assert.Equal(room, speaker.RoomBytes);
    }

    public void Dispose()
    {
        _client.Dispose();
        _card.Dispose();
    }

    private async Task<HttpStatusCode> StatusAsync(
        LiveUnit unit, string call, string key = null, string host = null, object body = null)
    {
        string[] parts = call.Split(' ');
        using var request = new HttpRequestMessage(new HttpMethod(parts[0]), unit.Urls[0] + parts[1]);
        request.Content = body is null ? null : JsonContent.Create(body);
        request.Headers.Host = host;
        if (key is not null)
        {
            request.Headers.Add(PageGuard.KeyHeader, key);
        }

        using HttpResponseMessage response = await _client.SendAsync(request);
        Assert.False(response.Headers.Contains("Access-Control-Allow-Origin"));
        return response.StatusCode;
    }
}
