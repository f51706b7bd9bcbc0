using System.Collections.Concurrent;
using System.Text.Json;
using EmsNav.Files.Geometry;
using EmsNav.Fleet.Web;
using Microsoft.Playwright;

namespace EmsNav.Tests.Fleet.Web;

/// <summary>The console in an installed Chromium: the one that EMSNAV_CHROMIUM names, or else one on the PATH.</summary>
internal sealed class ConsolePage(IPage page) : IAsyncDisposable
{
    /// <summary>Generous, since a wait ends as soon as it is met and CI machines are slow.</summary>
    private const float PatienceMs = 60_000;

    /// <summary>Has the console poll five times as often, so that tests wait less, and notes the pitch of each tone.</summary>
    private const string Preamble =
        """
        const { setTimeout: wait } = window, { start } = OscillatorNode.prototype;
        window.setTimeout = (task, ms, ...rest) => wait(task, ms >= 1000 && ms <= 3000 ? ms / 5 : ms, ...rest);
        window.tones = [];
        OscillatorNode.prototype.start = function (at) {
          tones.push(this.frequency.value);
          start.call(this, at);
        };
        """;

    private static readonly string[] Names = ["chromium", "chromium-browser", "google-chrome", "chrome.exe"];

    /// <summary>One for all tests, whose pages share no cookies. It ends with the process.</summary>
    private static readonly Lazy<Task<IBrowser>> Browser = new(() => Task.Run(async () =>
        await (await Playwright.CreateAsync()).Chromium.LaunchAsync(new()
        {
            ExecutablePath = RequireBrowser(),
            Args = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update",
                "--disable-sync"],
        })));

    public IPage Page { get; } = page;

    /// <summary>Script errors, breaches of the content security policy, and requests to anywhere but the server.</summary>
    public ConcurrentQueue<string> Faults { get; } = [];

    /// <summary>Skips the calling test unless there is a browser and a console to show in it.</summary>
    public static string RequireBrowser()
    {
        Skip.IfNot(ConsoleFiles.HasLeaflet, ConsoleFiles.NoLeafletAdvice);
        string path = Environment.GetEnvironmentVariable("EMSNAV_CHROMIUM") ?? (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator).SelectMany(folder => Names.Select(name => Path.Combine(folder, name)))
            .FirstOrDefault(File.Exists);
        Skip.If(path is null, "No Chromium is on the PATH, and EMSNAV_CHROMIUM names none.");
        return path;
    }

    public static async Task<ConsolePage> OpenAsync(string url)
    {
        IPage page = await (await Browser.Value).NewPageAsync(
            new() { ViewportSize = new() { Width = 1366, Height = 650 }, Locale = "en-GB", TimezoneId = "UTC" });
        await page.AddInitScriptAsync(Preamble);
        page.SetDefaultTimeout(PatienceMs);
        Assertions.SetDefaultExpectTimeout(PatienceMs);
        var console = new ConsolePage(page);
        void Note(bool isFault, string text) => Array.ForEach(isFault ? [text] : Array.Empty<string>(), console.Faults.Enqueue);
        page.PageError += (_, error) => console.Faults.Enqueue(error);
        page.Console += (_, message) =>
            Note(message.Type == "error"
                && !message.Text.StartsWith("Failed to load resource", StringComparison.Ordinal), message.Text);
        page.Request += (_, request) => Note(!request.Url.StartsWith(url, StringComparison.Ordinal), request.Url);
        await page.GotoAsync(url);
        return console;
    }

    public ILocatorAssertions Expect(string selector) => Assertions.Expect(Page.Locator(selector));

    public Task PressAsync(string name) => Page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true }).ClickAsync();

    public async Task SignInAsync(string name, string password)
    {
        await Page.FillAsync("#sign-in [name=name]", name);
        await Page.FillAsync("#sign-in [name=password]", password);
        await PressAsync("Sign in");
    }

    /// <summary>Adds a dispatcher to a fleet, and signs in as that.</summary>
    public Task SignInAsync(TestFleet fleet, string name = "desk1", params string[] flags) => SignInAsync(
        name, fleet.Command(["dispatcher", name, "--json", .. flags]).JsonLines[0].GetProperty("password").GetString());

    /// <summary>Waits for a tone of some pitch, and then forgets all that have been played.</summary>
    public async Task ExpectToneAsync(int hertz)
    {
        await UntilAsync("hertz => tones.includes(hertz)", hertz);
        await Page.EvaluateAsync("tones.length = 0");
    }

    /// <summary>Fails if the page, or a panel across its width, needs scrolling.</summary>
    public async Task ExpectFitAsync() => Assert.Empty(await Page.EvaluateAsync<string[]>(
        """
        () => [...document.querySelectorAll('html, header, #tabs, #list, #detail')]
          .filter(box => box.scrollWidth > box.clientWidth || (box.matches('html') && box.scrollHeight > innerHeight))
          .map(box => box.id || box.tagName)
        """));

    /// <summary>Clicks the mouse on the pixel of the map that shows a place.</summary>
    public async Task ClickMapAsync(Point place)
    {
        JsonElement pixel = (await Page.EvaluateAsync(
            """
            async ([lat, lon]) => {
              const { keepInView } = await import('./console/map.js');
              return { ...keepInView({ lat, lon }).latLngToContainerPoint([lat, lon]) };
            }
            """,
            new[] { place.LatitudeE6 / 1e6, place.LongitudeE6 / 1e6 })).Value;
        await Page.ClickAsync("#map",
            new() { Position = new() { X = pixel.GetProperty("x").GetSingle(), Y = pixel.GetProperty("y").GetSingle() } });
    }

    /// <summary>Waits until the pixel that shows a place is shaded as a gap in the cover, or is not.</summary>
    public Task ExpectShadeAsync(Point place, bool isShaded)
    {
        const string Script =
            """
            async ([place, isShaded]) => {
              const { map } = await import('./console/map.js');
              const corner = map.getContainer().getBoundingClientRect();
              const { x, y } = map.latLngToContainerPoint(place).add([corner.x, corner.y]);
              return isShaded === [...document.querySelectorAll('.gaps canvas')].some(tile => {
                const box = tile.getBoundingClientRect(), scale = tile.width / box.width;
                return tile.getContext('2d').getImageData((x - box.x) * scale, (y - box.y) * scale, 1, 1).data[3] > 0;
              });
            }
            """;
        double[] degrees = [place.LatitudeE6 / 1e6, place.LongitudeE6 / 1e6];
        return UntilAsync(Script, (object[])[degrees, isShaded]);
    }

    /// <summary>Saves a picture in the folder that EMSNAV_SCREENSHOTS names, if it names one.</summary>
    public async Task PhotographAsync(string name)
    {
        if (Environment.GetEnvironmentVariable("EMSNAV_SCREENSHOTS") is string folder)
        {
            await Page.WaitForTimeoutAsync(1200);
            await Page.ScreenshotAsync(new() { Path = Path.Combine(folder, $"{name}.png") });
        }
    }

    public async ValueTask DisposeAsync()
    {
        await PhotographAsync("last");
        await Page.CloseAsync();
    }

    private async Task UntilAsync(string script, object argument)
    {
        for (int waitedMs = 0; !await Page.EvaluateAsync<bool>(script, argument); waitedMs += 100)
        {
            Assert.True(waitedMs < PatienceMs, $"This never held for {JsonSerializer.Serialize(argument)}: {script}");
            await Task.Delay(100);
        }
    }
}
