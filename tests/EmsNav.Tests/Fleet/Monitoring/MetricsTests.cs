namespace EmsNav.Tests.Fleet.Monitoring;

public class MetricsTests
{
    [Fact]
    public async Task A_token_is_given_the_state_of_the_fleet_and_the_times_of_requests()
    {
        using var api = new TestDispatch();
        api.Park("A101", TestDispatch.Town['p']);
        await api.Assign(await api.Raise('t'), api.Park("A102", TestDispatch.Town['r']));
        await api.Raise('r');
        await api.Send("GET", "incidents/99");
        api.Fleet.NowMs += 30_000;

        using HttpResponseMessage response = await api.Client.GetAsync("/metrics");
        HashSet<string> lines = [.. (await response.Content.ReadAsStringAsync()).Split('\n')];

        Assert.StartsWith("text/plain; version=0.0.4", response.Content.Headers.ContentType.ToString());
        Assert.Subset(lines, new HashSet<string>
        {
            """emsnav_units{status="free"} 1""", """emsnav_units{status="assigned"} 1""", """emsnav_units{status="atScene"} 0""",
            """emsnav_open_incidents{status="waiting"} 1""", "emsnav_longest_wait_seconds 30", "emsnav_units_in_contact 2",
            """emsnav_request_seconds_count{operation="raiseIncident",code="201"} 2""",
            """emsnav_request_seconds_count{operation="getIncident",code="404"} 1""",
            "emsnav_database_failing 0", "# TYPE process_cpu_seconds_total counter",
        });
    }
}
