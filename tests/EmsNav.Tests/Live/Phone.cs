using System.Collections.Concurrent;
using System.Text.RegularExpressions;
using EmsNav.Tests.Fleet.Web;
using Microsoft.Playwright;

namespace EmsNav.Tests.Live;

/// <summary>The unit's page in Chromium, with a phone's size and touch screen.</summary>
internal sealed class Phone(IPlaywright playwright, IBrowser browser, IPage page) : IAsyncDisposable
{
    private const int Width = 390, Height = 844;
    private const float PatienceMs = 60_000;

    /// <summary>Counts the tunes, and the seconds of speech that is not silence, as the browser starts them.</summary>
    private const string Ear =
        """
        globalThis.heard = { tunes: 0, speechSeconds: 0 };
        const startTune = OscillatorNode.prototype.start, startSpeech = AudioBufferSourceNode.prototype.start;
        OscillatorNode.prototype.start = function (at) { heard.tunes++; startTune.call(this, at); };
        AudioBufferSourceNode.prototype.start = function (at) {
          heard.speechSeconds += this.buffer.getChannelData(0).some(Boolean) ? this.buffer.duration : 0;
          startSpeech.call(this, at);
        };
        """;

    public IPage Page => page;

    /// <summary>Script errors and breaches of the content security policy.</summary>
    public ConcurrentQueue<string> Faults { get; } = [];

    public static async Task<Phone> OpenAsync(string url)
    {
        string chromium = ConsolePage.RequireBrowser();
        IPlaywright playwright = await Playwright.CreateAsync();
        IBrowser browser = await playwright.Chromium.LaunchAsync(new()
        {
            ExecutablePath = chromium,
            Args = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"],
        });
        IPage page = await browser.NewPageAsync(
            new() { ViewportSize = new() { Width = Width, Height = Height }, IsMobile = true, HasTouch = true });
        page.SetDefaultTimeout(PatienceMs);
        Assertions.SetDefaultExpectTimeout(PatienceMs);
        var phone = new Phone(playwright, browser, page);
        page.PageError += (_, error) => phone.Faults.Enqueue(error);
        page.Console += (_, message) =>
        {
            if (message.Type == "error" && !message.Text.StartsWith("Failed to load resource", StringComparison.Ordinal))
            {
                phone.Faults.Enqueue(message.Text);
            }
        };
        await page.AddInitScriptAsync(Ear);
        await page.GotoAsync(url);
        return phone;
    }

    public Task TapAsync(string name, AriaRole role = AriaRole.Button) =>
        page.GetByRole(role, new() { Name = name, Exact = true }).TapAsync();

    /// <summary>Waits until the unit's screen says something, as a screen reader has it.</summary>
    public Task ShowsAsync(string pattern) =>
        Assertions.Expect(page.Locator("#screen")).ToHaveAttributeAsync("aria-label", new Regex(pattern));

    public Task<double> HeardAsync(string what) => page.EvaluateAsync<double>($"heard.{what}");

    public Task TurnSidewaysAsync() => page.SetViewportSizeAsync(Height, Width);

    /// <summary>Checks that the page fits, and saves a picture in the folder that EMSNAV_SCREENSHOTS names, if any.</summary>
    public async Task PhotographAsync(string name)
    {
        Assert.Empty(await page.EvaluateAsync<string[]>(
            """
            [...document.querySelectorAll('main button:not([hidden]), #screen')].filter(part => {
              const box = part.getBoundingClientRect();
              return box.right > innerWidth || box.bottom > innerHeight || Math.min(box.width, box.height) < 48;
            }).map(part => part.outerHTML)
            """));
        if (Environment.GetEnvironmentVariable("EMSNAV_SCREENSHOTS") is string folder)
        {
            await page.ScreenshotAsync(new() { Path = Path.Combine(folder, $"phone-{name}.png") });
        }
    }

    public async ValueTask DisposeAsync()
    {
        await browser.DisposeAsync();
        playwright.Dispose();
    }
}
