using System.Reflection;
using System.Text.Json;
using EmsNav.Cli;
using EmsNav.Tests.Fleet;
using EmsNav.Tests.Support;
using Names = System.Collections.Generic.IEnumerable<(string Subject, string Name)>;

namespace EmsNav.Tests.Compatibility;

/// <summary>What programs may rely on. The build itself checks Core's and Unit's types against PublicAPI.Shipped.txt.</summary>
public class SurfaceTests
{
    [Theory]
    [InlineData("emsnav")]
    [InlineData("EmsNav.Bench")]
    public void The_command_and_its_benchmark_have_no_public_type(string name) =>
        Assert.Empty(Assembly.Load(name).GetExportedTypes());

    [Fact]
    public void The_commands_and_their_flags_are_as_promised() => Baseline.Check(
        "commands.txt",
        Cli.HelpTests.CommandsFrom(Program.Commands()).SelectMany(command => command.Options
            // The spellings of --help are the library's.
            .Where(option => option is not System.CommandLine.Help.HelpOption)
            .SelectMany(option => option.Aliases.Append(option.Name))
            .Concat(command.Arguments.Select((argument, i) => $"{i + 1}:{argument.Name}"))
            .Concat(command.Subcommands.Select(inner => inner.Name))
            .Select(name => (Program.CallOf(command), name))));

    [Fact]
    public void The_JSON_fields_of_the_main_commands_are_as_promised()
    {
        using var folder = new TempFolder();
        string graph = Sample.PathOf("town.blrn"), fleet = Sample.Unzip("fleet.zip", folder);
        string[][] calls =
        [
            ["compile", Sample.SmallMap, "-o", folder.PathOf("new.blrn"), "--drive-on", "left"],
            ["route", graph, .. Sample.Across],
            ["drive", graph, .. Sample.Across],
            ["inspect", graph],
            ["match", graph, fleet],
            ["export", "--data", fleet],
            ["publish", "--status", "--data", fleet],
            ["site", "mclp", "--demand", folder.Write("demand.csv", "id,weight\na,1\nb,2\n"),
                "--costs", folder.Write("costs.csv", "site,demand,cost\ns,a,1\nt,b,1\n"), "--sites", "1", "--within", "2"],
        ];

        Baseline.Check("output.txt", calls.SelectMany(call => Sample.Succeed([.. call, "--json"]).JsonLines.SelectMany(line =>
            FieldsOfValue(line.TryGetProperty("event", out JsonElement kind) ? $"{call[0]} {kind} $" : $"{call[0]} $", line))));
    }

    [Fact]
    public async Task The_servers_routes_and_JSON_fields_are_as_promised()
    {
        using var dispatch = new TestDispatch();
        JsonElement document = (await dispatch.Get("/openapi/v1.json")).Json;
        JsonElement schemas = document.GetProperty("components").GetProperty("schemas");

        Baseline.Check("server.txt", Members(document, "paths").SelectMany(path => path.Value.EnumerateObject().SelectMany(
            method => NamesOfRoute($"{path.Name} {method.Name.ToUpperInvariant()}", method.Value, schemas))));
    }

    private static Names NamesOfRoute(string route, JsonElement operation, JsonElement schemas)
    {
        Names Body(string subject, JsonElement body) => Members(body, "content").SelectMany(type =>
            type.Value.TryGetProperty("schema", out JsonElement schema) ? FieldsOfSchema(subject, schema, schemas) : []);

        return Members(operation, "responses").Select(response => (route, response.Name))
            .Append((route, $"#{operation.GetProperty("operationId")}"))
            .Concat(Items(operation, "parameters").Where(parameter => parameter.GetProperty("in").ValueEquals("query"))
                .Select(parameter => (route, $"?{parameter.GetProperty("name")}")))
            .Concat(operation.TryGetProperty("requestBody", out JsonElement request) ? Body($"{route} takes $", request) : [])
            .Concat(Members(operation, "responses").SelectMany(response => Body($"{route} gives $", response.Value)));
    }

    /// <summary>Fields are listed by their path, since a schema's own name is that of an internal type.</summary>
    private static Names FieldsOfSchema(string subject, JsonElement schema, JsonElement schemas) =>
        schema.ValueKind != JsonValueKind.Object ? []
        : schema.TryGetProperty("$ref", out JsonElement target)
            ? FieldsOfSchema(subject, schemas.GetProperty(target.GetString().Split('/')[^1]), schemas)
        : schema.TryGetProperty("items", out JsonElement item) ? FieldsOfSchema($"{subject}[]", item, schemas)
        : Members(schema, "properties")
            .SelectMany(field => FieldsOfSchema($"{subject}.{field.Name}", field.Value, schemas).Append((subject, field.Name)))
            .Concat(Items(schema, "oneOf").SelectMany(choice => FieldsOfSchema(subject, choice, schemas)))
            .Concat(Items(schema, "enum").Select(value => (subject, value.GetRawText())));

    private static Names FieldsOfValue(string subject, JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Array => value.EnumerateArray().SelectMany(item => FieldsOfValue($"{subject}[]", item)),
        JsonValueKind.Object => value.EnumerateObject()
            .SelectMany(field => FieldsOfValue($"{subject}.{field.Name}", field.Value).Append((subject, field.Name))),
        _ => [],
    };

    private static JsonProperty[] Members(JsonElement parent, string name) =>
        parent.TryGetProperty(name, out JsonElement value) ? [.. value.EnumerateObject()] : [];

    private static JsonElement[] Items(JsonElement parent, string name) =>
        parent.TryGetProperty(name, out JsonElement value) ? [.. value.EnumerateArray()] : [];
}
