using Foothold.Core.Cascades;
using Foothold.Core.Landscapes;
using Foothold.Formats.Scenarios;

namespace Foothold.Formats.Tests.Scenarios;

public sealed class LinksAndCascadesTests
{
    [Theory]
    [InlineData("from,to,probability\na,b,0.5\nb,c,0.25\nc,a,0\nTotal,,0.75", "")]
    [InlineData("id2;id1;boundary\nb;a;0,5\nc;b;25%", ", 'bothWays': false")]
    [InlineData(",a,b,c\na,0,0.5,0\nb,0,NA,0.25\nc,0,0,0", "")]
    [InlineData("Flows\nc\tb\ta\nb\t0.25\t0\t0\na\t0\t0.5\t0\nc\t0\t0\t0", "")]
    [InlineData("id,a,b,c\na,0,0,0\nb,0.5,0,0\nc,0,0.25,0", ", 'sourcesIn': 'columns'")]
    public void Read_ListOrMatrix_KeepsDirection(string table, string more) =>
        Assert.Equal([new(0, 1, 0.5), new(1, 2, 0.25)], Links(Linked(table, more)).OrderBy(link => link.From));

    [Fact]
    public void Read_ValuesAboveOne_MustBeDeclaredRates()
    {
        const string Table = "from,to,flow\na,b,1.316";
        Linked(Table).IsRefusedWith("links.csv, row 2, column flow", "above 1", "\"rates\": true");
        Assert.Equal(
            1 - Math.Exp(-2 * 1.316),
            Assert.Single(Links(Linked(Table, ", 'rates': true, 'scale': 2"))).Probability,
            12
        );
    }

    [Theory]
    [InlineData("from,to,p\na,z,0.5", "There is no patch \"z\"")]
    [InlineData("from,to,p\na,b,-0.5", "is negative")]
    [InlineData("from,to,p\na,b,NA", "no probability")]
    [InlineData("from,to,p\na,b,0.5\na,b,0.1", "is repeated")]
    [InlineData(",a,b\na,0,1", "no row for b")]
    [InlineData("start,end,p\na,b,0.5", "a list has the headings")]
    public void Read_BadLinks_AreRefused(string table, string message) => Linked(table).IsRefusedWith(message);

    [Fact]
    public void Read_LinksModel_NeedsNoCoordinatesAndTakesExtinctionByPatch()
    {
        var scenario = Linked("from,to,p\na,b,1")
            .With("patches.csv", "id,parcel,occupied,extinction\na,north,1,0.4\nb,north,0,")
            .Read();
        Assert.Null(scenario.Geography);
        Assert.Equal([0.4, 0.1], Assert.IsType<LinksModel>(scenario.Model).Extinction);
    }

    [Fact]
    public void Write_ReadsBackTheSame_EvenWithEmptySamplesAndYears()
    {
        var project = new Project().With(
            "patches.csv",
            Project.Patches.Replace("\nb,", "\n\"b, \"\"the\"\" 2nd\",").Replace("\nc,", "\nNA,")
        );
        Cascade[] cascades =
        [
            new([
                [],
                [],
                [],
            ]),
            new([
                [new(0, 0), new(0, 1)],
                [new(1, 2)],
                [],
            ]),
            new([
                [],
                [],
                [],
            ]),
        ];
        var written = new MemoryStream();
        CascadeWriter.Write(written, project.Read().Landscape, cascades);
        var scenario = project
            .With("c.gz", Project.Gzip(written.ToArray()))
            .Set("{'cascades': 'c.gz', 'model': null}")
            .Read();

        static IEnumerable<Link[][]> Contents(IEnumerable<Cascade> all) =>
            all.Select(c => Enumerable.Range(1, c.Years).Select(year => c.LinksInto(year).ToArray()).ToArray());
        Assert.Equal(Contents(cascades), Contents(scenario.Cascades!));
        Assert.Equal(3, scenario.Samples);
        Assert.Empty(scenario.Notes);
    }

    [Theory]
    [InlineData("1,0,a,b", "column year")]
    [InlineData("1,1,a,", "There is no patch \"\"")]
    [InlineData("10000,1000,a,b", "samples times years")]
    public void Read_BadCascades_AreRefused(string row, string message) =>
        new Project().With("c.csv", "sample,year,from,to\n" + row).Set("{'cascades': 'c.csv'}").IsRefusedWith(message);

    private static Project Linked(string table, string more = "") =>
        new Project()
            .With("links.csv", table)
            .Set($"{{'links': 'links.csv', 'model': {{'type': 'links', 'extinction': 0.1{more}}}}}");

    private static IReadOnlyList<LinkChance> Links(Project project) =>
        Assert.IsType<LinksModel>(project.Read().Model).Links;
}
