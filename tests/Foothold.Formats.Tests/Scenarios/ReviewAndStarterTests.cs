using System.Text.Json;
using Foothold.Formats.Scenarios;
using Foothold.Formats.Scenarios.Settings;
using Foothold.Formats.Scenarios.Starting;
using Json.Schema;

namespace Foothold.Formats.Tests.Scenarios;

public sealed class ReviewAndStarterTests
{
    private static readonly string SchemaText = File.ReadAllText(Repository.PathTo("docs/scenario.schema.json"));
    private static readonly JsonSchema Schema = JsonSchema.FromText(SchemaText);

    [Theory]
    [InlineData(
        "{'model': {'type': 'territorial', 'radius': 3, 'alpha': 0.1, 'decay': 1, 'extinction': 0}}",
        "Nothing can spread"
    )]
    [InlineData(
        "{'horizon': 50, 'model': {'type': 'territorial', 'radius': 3, 'alpha': 0.2, 'decay': 0.001, 'extinction': 0.9}}",
        "dies out whatever is bought"
    )]
    [InlineData("{'occupied': []}", "No patch is occupied")]
    [InlineData("{'budget': 10}", "A percentage needs its sign")]
    [InlineData("{'budget': '100%'}", "buys everything")]
    public void Review_EmptyQuestion_IsWarnedOf(string settings, string warning) =>
        Assert.Contains(new ScenarioReview(new Project().Set(settings).Read()).Warnings, text =>
            text.Contains(warning, StringComparison.Ordinal)
        );

    [Theory]
    [InlineData("tiny")]
    [InlineData("ponds")]
    [InlineData("woodpecker")]
    [InlineData("ridge")]
    public void Example_FitsTheSchemaAndDrawsNoWarning(string name)
    {
        var path = Repository.PathTo($"examples/{name}/scenario.json");
        Assert.True(Fits(File.ReadAllText(path)));
        Assert.False(Fits(File.ReadAllText(path).Replace("extinction\"", "extintion\"")));
        Assert.Empty(new ScenarioReview(ScenarioReader.ReadFile(path)).Warnings);
    }

    [Fact]
    public void Schema_HasTheKeysThatTheReaderKnows()
    {
        var schema = JsonElement.Parse(SchemaText);
        static IEnumerable<string> Keys(JsonElement part) =>
            part.GetProperty("properties").EnumerateObject().Select(property => property.Name).Order();
        Assert.Equal(ScenarioSettings.Keys.Order(), Keys(schema));
        Assert.Equal(
            SpeciesSettings.Keys.Order(),
            Keys(schema.GetProperty("properties").GetProperty("species").GetProperty("items"))
        );
        Assert.All(ModelSettings.Keys, model =>
            Assert.Equal(model.Value.Order(), Keys(schema.GetProperty("$defs").GetProperty(model.Key)))
        );
        Assert.Equal(
            TableSettings.PatchKeys.Union(TableSettings.OccupancyKeys).Union(TableSettings.SurveyKeys).Order(),
            Keys(schema.GetProperty("$defs").GetProperty("table"))
        );
    }

    [Fact]
    public void WriteExample_WritesTheExampleAndKeepsAUsersEdits()
    {
        using var folder = new TempFolder();
        PackagedExample.Write(folder.Path);
        Assert.Equal(411, ScenarioReader.ReadFile(PackagedExample.Write(folder.Path)).Landscape.Patches.Count);

        File.Delete(folder.PathTo("patches.csv"));
        var edited = folder.Write("scenario.json", "mine");
        Assert.Throws<InputException>(() => PackagedExample.Write(folder.Path));
        Assert.Equal("mine", File.ReadAllText(edited));
        Assert.False(File.Exists(folder.PathTo("patches.csv")));
    }

    [Theory]
    [InlineData("Site;Longitude;Latitude;Price;Presence\nA;10,21;52,01;5;yes\nB;10,22;52,01;6;no", "A")]
    [InlineData("xcoor1\tycoor1\r163.0435\t32.6087\r342.39135\t619.5653", "1")]
    public void WriteFor_GivesAScenarioThatReads(string table, string firstId)
    {
        using var folder = new TempFolder();
        var path = folder.PathTo("plans/first.json");
        Starter.WriteFor([folder.Write("data/my ponds.txt", table)], null, null, path);
        Assert.Equal(firstId, ScenarioReader.ReadFile(path).Landscape.Patches[0].Id);
        Assert.True(Fits(File.ReadAllText(path)));
    }

    private static bool Fits(string json) =>
        Schema
            .Evaluate(JsonElement.Parse(json, new JsonDocumentOptions { CommentHandling = JsonCommentHandling.Skip }))
            .IsValid;
}
