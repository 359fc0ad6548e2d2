using System.Text;
using Foothold.Formats.Inputs;
using Foothold.Formats.Tables;

namespace Foothold.Formats.Tests.Scenarios;

public sealed class MessyTableTests
{
    private static readonly string Clean = Project.Contents(new Project().Read());

    private static readonly Dictionary<string, Func<string, string>> Rewrites = new()
    {
        ["tabs"] = text => text.Replace(',', '\t'),
        ["pipes"] = text => text.Replace(',', '|'),
        ["aligned with spaces"] = text => text.Replace(",", "   "),
        ["semicolons and decimal commas"] = text => text.Replace(',', ';').Replace('.', ','),
        ["separator hint"] = text => "sep=;\n" + text.Replace(',', ';'),
        ["CRLF"] = text => text.Replace("\n", "\r\n"),
        ["CR"] = text => text.Replace('\n', '\r'),
        ["no last line end"] = text => text.TrimEnd(),
        ["title"] = text => "Parcel cost, by status\nExported 2024\n\n" + text,
        ["empty rows"] = text => text.Replace("\n", "\n\n,,\n"),
        ["comments"] = text => text.Replace("\n", "\n# checked\n"),
        ["footer"] = text => text + "\nSource: the county survey\n",
        ["total"] = text => text + "Total,2656234.5\n",
        ["row of units"] = text => text.Replace("occupied\n", "occupied\n,m,m\n").Replace("status\n", "status\n,$\n"),
        ["repeated headings"] = text => text + text.Split('\n')[0],
        ["stray spaces"] = text => text.Replace(",", "\u00A0, "),
        ["trailing separators"] = text => text.Replace("\n", ",,\n"),
        ["quoted"] = text => ('"' + text.Replace(",", "\",\"").Replace("\n", "\"\n\"")).TrimEnd('"'),
        ["quoted after spaces"] = text => ('"' + text.Replace(",", "\", \"").Replace("\n", "\"\n\"")).TrimEnd('"'),
        ["notes over two lines"] = text => text.Replace("\n", ",\"a,\n\"\"b\"\"\"\n"),
        ["upper-case headings"] = text => text.Split('\n')[0].ToUpperInvariant() + text[text.IndexOf('\n')..],
        ["row names from R"] = text =>
            string.Join(
                '\n',
                text.TrimEnd().Split('\n').Select((line, i) => (i == 0 ? "" : $"{i}\t") + line.Replace(',', '\t'))
            ),
        ["other names"] = text =>
            text.Replace("id,x,y,parcel,occupied", "Patch ID,xloc,Y (m),pu_id,Presence")
                .Replace("id,cost", "PUID,Price (EUR)"),
        ["words and counts"] = text =>
            text.Replace("north,1\n", "NORTH,12\n").Replace("Süd,0\nc", "Süd,No\nc").Replace("Süd,0\n", "Süd,FALSE\n"),
    };

    public static TheoryData<string> RewriteNames => [.. Rewrites.Keys];

    [Theory]
    [MemberData(nameof(RewriteNames))]
    public void Read_OrdinaryText_EqualsClean(string name) =>
        AssertClean(text => Encoding.UTF8.GetBytes(Rewrites[name](text)));

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16be", true)]
    [InlineData("utf-16be", false)]
    [InlineData("windows-1252", false)]
    public void Read_Encoding_EqualsClean(string name, bool marked)
    {
        var encoding = TextEncodings.Named(name)!;
        AssertClean(text => [.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes(text)]);
    }

    [Fact]
    public void Read_Packed_EqualsClean()
    {
        AssertClean(text => Project.Gzip(Encoding.UTF8.GetBytes(text)));
        AssertClean(text => Project.Zip([new("data/table.csv", Encoding.UTF8.GetBytes(text))]));
        AssertClean(text => Layers.Workbook(("Sheet1", "A title\n\n" + text)));
    }

    [Fact]
    public void Read_WorkbookWithSeveralSheets_TakesThemByName()
    {
        var project = new Project()
            .With("a.xlsx", Layers.Workbook(("Land", Project.Parcels), ("Patches", Project.Patches)))
            .Set("{'patches': 'a.xlsx', 'parcels': 'a.xlsx'}");
        project.IsRefusedWith("more than one sheet", "\"layer\": \"Land\"");
        Assert.Equal(Clean, Project.Contents(project.Set("{'parcels': {'path': 'a.xlsx', 'layer': 'land'}}").Read()));
    }

    [Fact]
    public void Read_LegacyCodePage_IsNotedUnlessDeclared()
    {
        var project = new Project()
            .With("patches.csv", TextEncodings.Named("1250")!.GetBytes("id,x,y,cost,occupied\nŁódź,500,500,1,1"))
            .Set("{'parcels': null}");
        Assert.Contains("Windows-1252", Assert.Single(project.Read().Notes));
        var declared = project.Set("{'patches': {'path': 'patches.csv', 'encoding': 'windows-1250'}}").Read();
        Assert.Equal("Łódź", declared.Landscape.Patches[0].Id);
        Assert.Empty(declared.Notes);
    }

    [Theory]
    [InlineData("1,234,567.5", 1234567.5)]
    [InlineData("1.234.567,5", 1234567.5)]
    [InlineData("1\u202F234,5 €", 1234.5)]
    [InlineData("CHF 1'234.50", 1234.5)]
    [InlineData("US$12,34,567", 1234567)]
    [InlineData("kr 1 500,-", 1500)]
    [InlineData("1,5E+06", 1.5e6)]
    [InlineData("１２．５", 12.5)]
    [InlineData("0,125", 0.125)]
    [InlineData("−12,5", -12.5)]
    [InlineData("($12.50)", -12.5)]
    [InlineData("1,23,4", double.NaN)]
    [InlineData("12 5", double.NaN)]
    [InlineData("1.2.2024", double.NaN)]
    [InlineData("5k", double.NaN)]
    [InlineData("1e999", double.NaN)]
    [InlineData("Infinity", double.NaN)]
    public void NumberText_HasOneReading(string text, double expected)
    {
        var number = NumberText.Of(text);
        Assert.False(number.IsAmbiguous);
        Assert.Equal(expected, number.Smaller);
    }

    [Theory]
    [InlineData("id,cost\nnorth,5\nSüd,\"1,234\"", 1234, 1.234)]
    [InlineData("id;cost\nnorth;5\nSüd;1.234", 1.234, 1234)]
    [InlineData("id,cost\nnorth,5\nSüd,€1.234", 1.234, 1234)]
    public void Read_AmbiguousNumber_NeedsTheSetting(string parcels, double withPoint, double withComma)
    {
        var project = new Project().With("parcels.csv", parcels);
        project.IsRefusedWith("parcels.csv, row 3, column cost", "ambiguous", "\"decimal\"");
        Assert.Equal(
            withPoint,
            project.Set("{'parcels': {'path': 'parcels.csv', 'decimal': '.'}}").Read().Landscape.Parcels[1].Cost
        );
        Assert.Equal(
            withComma,
            project.Set("{'parcels': {'path': 'parcels.csv', 'decimal': ','}}").Read().Landscape.Parcels[1].Cost
        );
    }

    [Theory]
    [InlineData("1,000,000", 1234)]
    [InlineData("7,5", 1.234)]
    public void Read_AmbiguousNumber_IsSettledByItsColumn(string other, double expected) =>
        Assert.Equal(
            expected,
            new Project().With("parcels.csv", $"id;cost\nnorth;1,234\nSüd;{other}").Read().Landscape.Parcels[0].Cost
        );

    [Fact]
    public void Read_UnitsInHeadingsOrSettings_BecomeMetres()
    {
        var project = new Project().With("patches.csv", "id,x_km,y_km,Area (ha),parcel,occupied\na,1.5,2,0.25,north,1");
        var patch = project.Read().Landscape.Patches[0];
        Assert.Equal((1500, 2000, 2500), (patch.Position.X, patch.Position.Y, patch.Area));
        patch = project
            .Set("{'patches': {'path': 'patches.csv', 'units': 'ft', 'areaUnits': 'km2'}}")
            .Read()
            .Landscape.Patches[0];
        Assert.Equal((0.6096, 250_000), (patch.Position.Y, patch.Area));
        Assert.Equal(
            1500,
            new Project()
                .With("patches.csv", "id,x,y,parcel,occupied\n,km,km\na,1.5,2,north,1")
                .Read()
                .Landscape.Patches[0]
                .Position.X
        );
    }

    [Fact]
    public void Read_ScenarioWithMarkCommentsAndTrailingCommas_EqualsClean()
    {
        var project = new Project();
        var text = Encoding
            .UTF8.GetString(project.Files["scenario.json"])
            .Replace("{\"patches", "\uFEFF// Mine\n{/* first */ \"Patches")
            .Replace("}", ",}");
        Assert.Equal(Clean, Project.Contents(project.With("scenario.json", text).Read()));
    }

    private static void AssertClean(Func<string, byte[]> save) =>
        Assert.Equal(
            Clean,
            Project.Contents(
                new Project()
                    .With("patches.csv", save(Project.Patches))
                    .With("parcels.csv", save(Project.Parcels))
                    .Read()
            )
        );
}
