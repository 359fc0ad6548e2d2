using System.Text;
using Foothold.Formats.Inputs;
using Foothold.Formats.Smps;
using Google.OrTools.ModelBuilder;

namespace Foothold.Runs.Tests.Stochastic;

public sealed class MpsReaderTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void GeneratedFiles_AreReadAsOrToolsReadsThem()
    {
        for (var seed = 0; seed < 300; seed++)
        {
            var text = Generate(new Random(seed));
            var theirs = new ModelBuilderHelper();
            Assert.True(theirs.ImportFromMpsString(text), text);

            Assert.True(
                Describe(theirs) == Describe(Read(text)),
                $"{text}\n{Describe(theirs)}\n{Describe(Read(text))}"
            );
        }
    }

    [Fact]
    public void IntegerColumnWithNoBounds_IsBinary_AndALoneNegativeUpperBoundFreesTheLower()
    {
        var core = Read(Small("BOUNDS\n UP b y -3\n"));

        Assert.Equal(
            [(0, 1), (double.NegativeInfinity, -3)],
            core.Columns.Select(column => (column.Lower, column.Upper))
        );
        Assert.Collection(
            core.Notes,
            note => Assert.Contains("binary: \"x\"", note),
            note => Assert.Contains("\"y\"", note)
        );
    }

    [Fact]
    public void Sense_NeedsNoIndent() =>
        Assert.True(Read(Small("").Replace("ROWS", "OBJSENSE\nMAX\nROWS", StringComparison.Ordinal)).Maximize);

    [Theory]
    [InlineData("BOUNDS\n UP one x 3\n UP two x 5\n", "line 12: A second set of BOUNDS, two,")]
    [InlineData("RANGES\n one r 3\n two r 5\n", "line 12: A second set of RANGES, two,")]
    [InlineData("BOUNDS\n LO b y 0\n UP b y -3\n", "line 12: No value fits")]
    [InlineData("RHS\n b r -1e30\n", "line 11: A number of 1e20 or more")]
    [InlineData("RHS\n b cost 1e30\n", "line 11: A number of 1e20 or more")]
    public void WhatHasNoOneMeaning_IsRefused(string sections, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Read(Small(sections))).Message);

    private static string Small(string sections) =>
        "NAME m\nROWS\n N cost\n L r\nCOLUMNS\n m 'MARKER' 'INTORG'\n x cost 1 r 1\n m 'MARKER' 'INTEND'\n y r 1\n"
        + $"{sections}ENDATA\n";

    private static string Generate(Random random)
    {
        string Any(params string[] choices) => choices[random.Next(choices.Length)];
        int Number() => random.Next(1, 9) * (random.Next(3) == 0 ? -1 : 1);
        var types = Enumerable.Range(0, random.Next(1, 5)).Select(_ => Any("L", "G", "E")).ToList();
        var columns = random.Next(1, 7);
        var text = new StringBuilder($"NAME m\n{Any("", "OBJSENSE\n MAX\n", "OBJSENSE\n MIN\n")}ROWS\n N cost\n");
        text.AppendJoin("", types.Select((type, row) => $" {type} r{row}\n")).Append("COLUMNS\n");
        for (var column = 0; column < columns; column++)
        {
            var rows = Enumerable.Range(0, types.Count).Where(_ => random.Next(2) == 0).Select(row => $"r{row}");
            var entries = string.Concat(rows.Prepend("cost").Select(row => $" x{column} {row} {Number()}\n"));
            text.Append(Any(entries, $" m 'MARKER' 'INTORG'\n{entries} m 'MARKER' 'INTEND'\n"));
        }

        text.Append("RHS\n").Append(Any("", $" rhs cost {Number()}\n"));
        var ranges = new StringBuilder("RANGES\n");
        foreach (var (row, type) in types.Index())
        {
            var isFree = type != "E" && random.Next(6) == 0;
            var noLimit = type == "L" ? "1e30" : "-1e30";
            text.Append(isFree ? $" rhs r{row} {noLimit}\n" : Any("", $" rhs r{row} {Number()}\n"));
            ranges.Append(isFree ? "" : Any("", $" rng r{row} {Number()}\n"));
        }

        text.Append(ranges).Append("BOUNDS\n");
        for (var column = 0; column < columns; column++)
        {
            var (low, high) = (random.Next(-4, 3), random.Next(3, 9));
            var bounds = Any(
                "",
                "",
                $"UP {high}",
                $"LO {low}",
                $"LO {low};UP {high}",
                $"UP {high};LO {low}",
                $"FX {low}",
                "FR",
                "MI",
                $"MI;UP {low}",
                "PL",
                "BV",
                $"LI {low}",
                $"UI {high}",
                $"LI {low};UI {high}",
                "UP 1e30",
                "LO -1e30"
            );
            var lines = bounds.Split(';', StringSplitOptions.RemoveEmptyEntries);
            text.AppendJoin("", lines.Select(bound => $" {bound[..2]} bnd x{column}{bound[2..]}\n"));
        }

        return text.Append("ENDATA\n").ToString();
    }

    private static string Describe(ModelBuilderHelper model)
    {
        static double Limit(double value) => Math.Abs(value) < 1e20 ? value : value * double.PositiveInfinity;
        var columns = Enumerable
            .Range(0, model.VariablesCount())
            .Select(i =>
                (
                    Limit(model.VarLowerBound(i)),
                    Limit(model.VarUpperBound(i)),
                    model.VarIsIntegral(i),
                    model.VarObjectiveCoefficient(i)
                )
            );
        var rows = Enumerable
            .Range(0, model.ConstraintsCount())
            .Select(i =>
                (
                    Limit(model.ConstraintLowerBound(i)),
                    Limit(model.ConstraintUpperBound(i)),
                    string.Concat(model.ConstraintVarIndices(i).Zip(model.ConstraintCoefficients(i)))
                )
            );
        return $"{model.Maximize()} {model.ObjectiveOffset() + 0} {string.Concat(columns)} {string.Concat(rows)}";
    }

    private static string Describe(CoreFile core)
    {
        double Entry(int row, int column) => core.Entries.GetValueOrDefault((row, column));
        var columns = core.Columns.Select((x, i) => (x.Lower, x.Upper, x.IsInteger, Entry(CoreFile.Objective, i)));
        var rows = core.Rows.Select(
            (row, i) =>
            {
                var (lower, upper) = row.Limits(Entry(i, CoreFile.Rhs));
                var entries = core.Columns.Select((_, column) => (column, Value: Entry(i, column)));
                return (lower, upper, string.Concat(entries.Where(entry => entry.Value != 0)));
            }
        );
        return $"{core.Maximize} {0 - Entry(CoreFile.Objective, CoreFile.Rhs)} {string.Concat(columns)} {string.Concat(rows)}";
    }

    private CoreFile Read(string text)
    {
        folder.Write("m.cor", text);
        return new CoreFile(SmpsFile.Read(new SourceFiles(new FolderFiles(folder.Path)).Load("m.cor")));
    }
}
