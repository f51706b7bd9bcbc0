using System.Diagnostics;
using System.Text.Json;
using EmsNav.Fleet.Security;
using EmsNav.Fleet.Web;
using EmsNav.Tests.Fleet;
using EmsNav.Tests.Support;

namespace EmsNav.Tests.Cli;

public class LiveDemoTests
{
    [SkippableFact]
    public async Task The_live_demo_prints_a_sign_in_and_has_a_call_waiting_and_four_units_with_screens()
    {
        Skip.IfNot(ConsoleFiles.HasLeaflet, ConsoleFiles.NoLeafletAdvice);
        using var folder = new TempFolder();
        using Process demo = Process.Start(new ProcessStartInfo(
            Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet",
            [Path.Combine(AppContext.BaseDirectory, "emsnav.dll"), "demo", "--live", "--json"])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,

            // It is killed, and so cannot remove its own data.
            Environment = { ["TMPDIR"] = folder.Root, ["TMP"] = folder.Root },
        });
        try
        {
            JsonElement started = JsonElement.Parse(await demo.StandardOutput.ReadLineAsync());
            using var client = new HttpClient { BaseAddress = new Uri($"{started.GetProperty("url")}/api/v1/") };
            client.DefaultRequestHeaders.Add(BrowserGuard.ConsoleHeader, "test");
            var form = new { Name = started.GetProperty("name"), Password = started.GetProperty("password") };
            (await Answer.Of(client, "POST", "session", form)).Succeeded();

            JsonElement call = Assert.Single((await Answer.Of(client, "GET", "incidents")).Json.EnumerateArray());
            Answer ranking = await Answer.Of(
                client, "GET", $"ranking?lat={call.GetProperty("lat")}&lon={call.GetProperty("lon")}");

            Assert.Equal(4, ranking["timed"].GetInt32());
            Assert.Equal("PNG"u8.ToArray(), (await client.GetByteArrayAsync("simulation/screens/3"))[1..4]);
        }
        finally
        {
            demo.Kill();
            await demo.WaitForExitAsync();
        }
    }
}
