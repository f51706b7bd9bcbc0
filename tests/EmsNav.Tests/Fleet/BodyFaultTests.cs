using System.Net;

namespace EmsNav.Tests.Fleet;

public sealed class BodyFaultTests
{
    [Fact]
    public async Task A_value_of_the_wrong_kind_is_refused_with_what_would_do()
    {
        using var api = new TestDispatch();
        (double lat, double lon) = (TestDispatch.Lat('a'), TestDispatch.Lon('a'));

        (await api.Send("POST", "incidents", new { lat, lon, Category = 1 }))
            .IsRefused(HttpStatusCode.BadRequest, "$.category: it must be text");
        (await api.Send("POST", "incidents", new { lat, lon, RaisedAt = "yesterday" }))
            .IsRefused(HttpStatusCode.BadRequest, "$.raisedAt: it must be a time such as");
        (await api.Send("PUT", "units/A101/availability", new { Availability = "lunch" }))
            .IsRefused(HttpStatusCode.BadRequest, "one of available, onBreak, offDuty, outOfService");
    }
}
