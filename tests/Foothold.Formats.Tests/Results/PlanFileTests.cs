using System.Text;
using Foothold.Core.Landscapes;
using Foothold.Formats.Results;
using Foothold.Formats.Scenarios;

namespace Foothold.Formats.Tests.Results;

public sealed class PlanFileTests
{
    private static readonly Scenario Plain = Corridor.Scenario(third: "north, wet");

    [Theory]
    [InlineData("a\nb\n", 1, 2)]
    [InlineData("\uFEFFb\r\n\r\n a \r\nb", 1, 2)]
    [InlineData("a, b", 1, 2)]
    [InlineData("a b", 1, 2)]
    [InlineData("a\nnorth, wet", 1, 3)]
    [InlineData("Parcel\n\"north, wet\"", 3)]
    [InlineData("cost;id\n10,5;a", 1)]
    [InlineData("PUID,SOLUTION\na,0\nb,1", 2)]
    [InlineData("""["b"]""", 2)]
    [InlineData("""{"plan": ["a", "home"]}""", 1)]
    [InlineData("id,cost\n")]
    [InlineData("")]
    public void Read_TakesTheUsualForms(string text, params int[] parcels) => Assert.Equal(parcels, Read(text).Parcels);

    [Theory]
    [InlineData("a\nhoem", "ours.txt, row 2: The scenario has no parcel \"hoem\". Did you mean \"home\"?")]
    [InlineData("id,selected\na,0.5", "row 2, column selected")]
    [InlineData("""{"parcels": []}""", "no list named plan")]
    [InlineData("""{"plan": [""", "not valid JSON")]
    public void Read_ExplainsWhatIsWrong(string text, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Read(text)).Message);

    [Fact]
    public void Read_AddsRequiredParcels_AndRefusesExcludedOnes()
    {
        var landscape = Plain.Landscape with
        {
            Parcels =
            [
                Plain.Landscape.Parcels[0],
                new("a", 10, ParcelStatus.Required),
                new("b", 20),
                new("c", 30, ParcelStatus.Excluded),
            ],
        };

        var plan = PlanFile.Read("ours.txt", [.. "b"u8], landscape);

        Assert.Equal([1, 2], plan.Parcels);
        Assert.Contains("required", Assert.Single(plan.Notes));
        Assert.Contains(
            "is excluded",
            Assert.Throws<InputException>(() => PlanFile.Read("ours.txt", [.. "c"u8], landscape)).Message
        );
    }

    private static PlanFile Read(string text) =>
        PlanFile.Read("ours.txt", Encoding.UTF8.GetBytes(text), Plain.Landscape);
}
