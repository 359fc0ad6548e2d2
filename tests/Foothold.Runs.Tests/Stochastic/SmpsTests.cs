using Foothold.Core;
using Foothold.Formats.Inputs;
using Foothold.Runs.Pipeline;

namespace Foothold.Runs.Tests.Stochastic;

public sealed class SmpsTests : IDisposable
{
    // Depots 1 and 2 cost 62. North ships 4, or 10 and falls 2 short: (4 + 30) / 2. South ships 6 or 10: 7.
    private const double Optimum = 62 + 17 + 7;
    private const string Scenarios =
        "SCENARIOS\n SC a 'ROOT' 0.375 LATER\n rhs north 4 south 6\n SC b a 0.125 LATER\n rhs south 10\n SC c a 0.375 LATER\n rhs north 12\n SC d c 0.125 LATER\n RHS south 10\n";
    private const string Blocks =
        "BLOCKS DISCRETE\n BL n LATER 0.5\n rhs north 4\n shortn cost 10\n BL n LATER 0.5\n rhs north 12\n BL s LATER 0.75\n rhs south 6\n BL s LATER 0.25\n rhs south 10\n";
    private static readonly string[] Extensions = ["cor", "tim", "sto"];
    private readonly TempFolder folder = new();

    public SmpsTests() => Restore();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(null)]
    [InlineData(Scenarios)]
    [InlineData(Blocks)]
    public void EachFormOfTheDistribution_GivesTheOptimum(string? section)
    {
        if (section is not null)
        {
            folder.Write("depots.sto", $"STOCH\tdepots\r\n{section}ENDATA");
        }

        var result = SolveIt();

        Assert.Equal(("open1 open2", 4), (string.Join(' ', result.Plan), result.Samples));
        Assert.Equal(Optimum, result.Value, 1e-6);
        Assert.Equal(Optimum, result.Bound, 1e-6);
    }

    [Theory]
    [InlineData("RHS\n", "RHS\n rhs cost -5\n", Optimum + 5)]
    [InlineData("BOUNDS\n", "RANGES\n r most 0\n r north 1\nBOUNDS\n UP bnd ship1n 1e+30\n", Optimum)]
    [InlineData(" BV bnd       open2", " FX bnd open2 0", 92)]
    [InlineData(" L  most", " N  spare\n E  most", Optimum)]
    public void TheCoresFeatures_AreRead(string old, string changed, double optimum)
    {
        Edit("cor", old, changed);

        Assert.Equal(optimum, SolveIt().Value, 1e-6);
    }

    [Fact]
    public void IntegerColumnWithNoBounds_IsSolvedAsBinary_AndTheResultSaysSo()
    {
        folder.Write(
            "depots.cor",
            "NAME\nROWS\n N cost\n L most\n G need\nCOLUMNS\n m 'MARKER' 'INTORG'\n x cost -3 most 1\n"
                + " m 'MARKER' 'INTEND'\n y cost 1 need 1\nRHS\n rhs most 5\nENDATA\n"
        );
        folder.Write("depots.tim", "TIME\nPERIODS\n x most NOW\n y need LATER\nENDATA\n");
        folder.Write("depots.sto", "INDEP DISCRETE\n rhs need -1e30 LATER 0.5\n rhs need 2 LATER 0.5\nENDATA\n");

        var result = SolveIt();

        Assert.Equal(-3 + 1, result.Value, 1e-6);
        Assert.Contains("read as binary", Assert.Single(result.Notes), StringComparison.Ordinal);
    }

    [Fact]
    public void AMaximisation_HasItsBoundAbove()
    {
        Edit("cor", "ROWS", "OBJSENSE\n MAX\nROWS");
        Edit("cor", "BOUNDS\n", "BOUNDS\n UP bnd shortn 20\n UP bnd shorts 20\n");

        var result = SolveIt(new RunOptions { Gap = 0.5 });

        Assert.InRange(32 + 50 + 10 + 32 + 400, result.Value - 1e-6, result.Bound + 1e-6);
    }

    [Fact]
    public void FewerSamplesThanScenarios_AreDrawn_AndTheResultSaysSo()
    {
        var result = SolveIt(new RunOptions { Samples = 3 });

        Assert.Equal(3, result.Samples);
        Assert.Contains("3 scenarios drawn", Assert.Single(result.Notes), StringComparison.Ordinal);
    }

    [Fact]
    public void TooManyCombinations_AreSampled()
    {
        var demands = string.Concat(
            from town in (string[])["north", "south"]
            from demand in Enumerable.Range(1, 40)
            select $" rhs {town} {demand} LATER 0.025\n"
        );
        folder.Write("depots.sto", $"INDEP DISCRETE\n{demands}ENDATA\n");

        Assert.Equal(
            200,
            InstanceReader.Read(new FolderFiles(folder.Path), "scenario.json").Check(new RunOptions()).Samples
        );
    }

    [Fact]
    public void AScenarioFile_CanNameAProgram() =>
        Assert.Equal(
            Optimum,
            new Planner()
                .Plan(Repository.PathTo("examples/smps/scenario.json"), new RunOptions { Gap = 0 }, Stop)
                .Value,
            1e-6
        );

    [Fact]
    public void AScenarioFile_HasTheKeysAndMessagesOfAnyOther()
    {
        RunSize Check(string keys) =>
            InstanceReader
                .Read(new FolderFiles(folder.Path), folder.Write("my.json", $"{{\"smps\": \"depots.cor\", {keys}}}"))
                .Check(new RunOptions());

        Assert.Equal(2, Check("\"formatVersion\": 1, \"description\": \"Two towns\", \"samples\": 2").Samples);
        Assert.Contains(
            "Did you mean \"samples\"?",
            Assert.Throws<InputException>(() => Check("\"sampels\": 2")).Message
        );
        Assert.Contains("reads format 1", Assert.Throws<InputException>(() => Check("\"formatVersion\": 2")).Message);
    }

    [Theory]
    [InlineData("sto", "DISCRETE", "NORMAL", "depots.sto, line 2: INDEP NORMAL is not supported")]
    [InlineData("sto", "INDEP ", "CHANCE ", "depots.sto, line 2: The section CHANCE")]
    [InlineData("sto", "0.75", "0.5", "depots.sto, line 5: The probabilities of rhs in row south sum to 0.75")]
    [InlineData("sto", "north     4 ", "most 4 ", "depots.sto, line 3: most is a first-stage row")]
    [InlineData("sto", "rhs       north     4 ", "UP bnd shortn 4 ", "depots.sto, line 3: A random bound")]
    [InlineData("tim", "ENDATA", " shortn north LAST\nENDATA", "depots.tim, line 5: A third stage")]
    [InlineData("tim", "IMPLICIT", "EXPLICIT", "depots.tim, line 2: PERIODS EXPLICIT")]
    [InlineData("cor", " BV bnd       open1", " SC bnd open1 1", "depots.cor, line 34: The bound type SC")]
    [InlineData("cor", "ship1n    north", "ship1n most", "depots.cor, line 21: The first-stage row most uses")]
    [InlineData("cor", "ENDATA", "", "depots.cor, line 37: The file ends without ENDATA")]
    [InlineData("cor", "most      2", "most -1", "infeasible")]
    public void WhatCannotBeUsed_IsRefusedByNameAndLine(string extension, string old, string changed, string message)
    {
        Edit(extension, old, changed);

        Assert.Contains(message, Assert.Throws<InputException>(() => SolveIt()).Message, StringComparison.Ordinal);
    }

    [Fact]
    [Trait("Length", "Long")]
    public void TruncatedOrMutatedFiles_AreRead_OrRefusedWithFileAndLine()
    {
        var (random, refused) = (new SplitMix(1), 0);
        string[] junk =
        [
            "",
            " ",
            "\n",
            "-",
            "1e999",
            "NaN",
            "\0",
            "'MARKER'",
            "cost",
            "rhs",
            "open1",
            "SC",
            "BL",
            "RANGES\n",
            "é",
        ];
        for (var trial = 0; trial < 1500; trial++)
        {
            Restore();
            folder.Write(
                "depots.sto",
                (trial % 3) switch
                {
                    0 => $"{Scenarios}ENDATA\n",
                    1 => $"{Blocks}ENDATA\n",
                    _ => File.ReadAllText(folder.PathTo("depots.sto")),
                }
            );
            var name = $"depots.{Extensions[random.NextBelow(3)]}";
            var text = File.ReadAllText(folder.PathTo(name));
            var (at, truncate) = (random.NextBelow(text.Length - 2), trial % 5 == 0);
            folder.Write(
                name,
                text[..at]
                    + (
                        truncate
                            ? ""
                            : junk[random.NextBelow(junk.Length)]
                                + text[Math.Min(text.Length, at + random.NextBelow(12))..]
                    )
            );
            try
            {
                InstanceReader.Read(new FolderFiles(folder.Path), "scenario.json").Check(new RunOptions());
                Assert.False(truncate);
            }
            catch (InputException error)
            {
                Assert.Matches(@"^depots\.\w+, line \d+: ", error.Message);
                refused++;
            }
        }

        Assert.InRange(refused, 750, 1490);
    }

    private void Restore() =>
        Array.ForEach(Directory.GetFiles(Repository.PathTo("examples/smps")), path =>
            File.Copy(path, folder.PathTo(Path.GetFileName(path)), overwrite: true)
        );

    private void Edit(string extension, string old, string changed)
    {
        var text = File.ReadAllText(folder.PathTo($"depots.{extension}"));
        Assert.Contains(old, text, StringComparison.Ordinal);
        folder.Write($"depots.{extension}", text.Replace(old, changed, StringComparison.Ordinal));
    }

    private RunResult SolveIt(RunOptions? options = null) =>
        new Planner().SolveSmps(folder.PathTo("depots.cor"), options ?? new RunOptions { Gap = 0 }, Stop);
}
