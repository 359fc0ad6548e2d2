using Foothold.Formats.Scenarios;

namespace Foothold.Formats.Tests;

public sealed class PublicDataTests
{
    [Theory]
    [InlineData("woodpecker/fixed.json", 411)]
    [InlineData("aland/scenario.json", 4292)]
    [InlineData("pika/scenario.json", 79)]
    public void ReadFile_CleanScenario(string path, int patches) =>
        Assert.Equal(patches, ScenarioReader.ReadFile(Repository.Data(path)).Landscape.Patches.Count);
}
