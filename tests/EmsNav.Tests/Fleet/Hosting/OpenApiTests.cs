using System.Text.Json;

namespace EmsNav.Tests.Fleet.Hosting;

public class OpenApiTests
{
    [Fact]
    public async Task Every_route_has_an_operation_id_of_its_own()
    {
        using var api = new TestDispatch();
        (string Route, string Id)[] operations = [.. (await api.Get("/openapi/v1.json"))["paths"].EnumerateObject().SelectMany(
            path => path.Value.EnumerateObject().Select(method => (
                $"{method.Name} {path.Name}",
                method.Value.TryGetProperty("operationId", out JsonElement id) ? id.GetString() : null)))];

        Assert.Contains(("post /api/v1/incidents", "raiseIncident"), operations);
        Assert.All(operations, each => Assert.True(each.Id is not null, $"{each.Route} needs .WithName(\"verbNoun\")."));
        Assert.Distinct(operations.Select(each => each.Id));
    }
}
