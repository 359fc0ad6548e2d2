using System.Globalization;

namespace Foothold.Formats.Smps;

/// <summary>One way that some entries of the core can turn out.</summary>
internal sealed record Outcome(double Probability, Dictionary<(int Row, int Column), double> Entries);

/// <summary>
/// The .sto file, as blocks that are independent of each other and each have one outcome. An INDEP entry is a block
/// of its own, and a SCENARIOS section is one block.
/// </summary>
internal sealed class StochFile
{
    // Files round their probabilities, such as 15 times 0.066667.
    private const double Rounding = 1e-3;

    // Outcomes that inherit from one another can hold far more than the file does.
    private const int MostEntries = 10_000_000;
    private readonly CoreFile core;
    private readonly Stages stages;
    private readonly OrderedDictionary<string, (SmpsLine First, List<Outcome> Outcomes)> blocks = [];
    private readonly Dictionary<(int, int), string> owners = [];
    private readonly Dictionary<string, Outcome> scenarios = [];
    private long inherited;
    private (string Block, Outcome Outcome)? current;

    private StochFile(CoreFile core, Stages stages) => (this.core, this.stages) = (core, stages);

    /// <summary>Each block's outcomes that can happen, with probabilities scaled to sum to one.</summary>
    public static Outcome[][] Read(SmpsFile file, CoreFile core, Stages stages)
    {
        var reader = new StochFile(core, stages);
        foreach (
            var section in file.Sections.Where(section =>
                section is not { Header.Keyword: "STOCH" or "NAME", Lines: [] }
            )
        )
        {
            reader.ReadSection(section);
        }

        return reader.blocks.Count == 0
            ? throw file.End.Error("The file describes nothing random.", "Add a SCENARIOS, INDEP or BLOCKS section.")
            : [.. reader.blocks.Select(block => Normalised(block.Key, block.Value.First, block.Value.Outcomes))];
    }

    private static Outcome[] Normalised(string name, SmpsLine first, List<Outcome> outcomes)
    {
        var total = outcomes.Sum(outcome => outcome.Probability);
        return Math.Abs(total - 1) <= Rounding
            ?
            [
                .. outcomes
                    .Where(outcome => outcome.Probability > 0)
                    .Select(outcome => outcome with { Probability = outcome.Probability / total }),
            ]
            : throw first.Error(
                string.Create(CultureInfo.InvariantCulture, $"The probabilities of {name} sum to {total:G6}."),
                "Make them sum to 1; an outcome may be missing."
            );
    }

    private void ReadSection(SmpsSection section)
    {
        var header = section.Header;
        Action<SmpsLine> read = header.Keyword switch
        {
            "SCENARIOS" => ReadScenario,
            "BLOCKS" => ReadBlock,
            "INDEP" => ReadIndependent,
            _ => throw header.Unsupported(
                $"The section {header.Fields[0]}",
                "Use SCENARIOS, INDEP or BLOCKS; data lines start with a blank."
            ),
        };
        if (
            header.Fields.Skip(1).FirstOrDefault(word => word.ToUpperInvariant() is not ("DISCRETE" or "REPLACE")) is
            { } other
        )
        {
            throw header.Unsupported(
                $"{header.Keyword} {other}",
                "Give DISCRETE outcomes whose values replace the core's."
            );
        }

        current = null;
        section.Lines.ForEach(read);
    }

    private void ReadScenario(SmpsLine line)
    {
        if (line.Keyword != "SC" || core.HasColumn(line.Fields[0]))
        {
            ReadEntries(line, "SC");
            return;
        }

        line.RequireFields("SC name parent probability period", 4, 5);
        var parentName = line.Fields[2].Trim('\'');
        var parent = parentName.Equals("ROOT", StringComparison.OrdinalIgnoreCase)
            ? null
            : scenarios.GetValueOrDefault(parentName)
                ?? throw line.Error(
                    $"There is no earlier scenario {parentName}.",
                    "Name ROOT, or a scenario above this one."
                );
        if (!scenarios.TryAdd(line.Fields[1], Begin("the scenarios", line, 3, parent)))
        {
            throw line.Error($"The scenario {line.Fields[1]} is listed twice.", "Give each scenario its own name.");
        }
    }

    // After its first outcome, a block lists only what differs from that one.
    private void ReadBlock(SmpsLine line)
    {
        if (line.Keyword != "BL" || core.HasColumn(line.Fields[0]))
        {
            ReadEntries(line, "BL");
            return;
        }

        line.RequireFields("BL name period probability", 3, 4);
        var name = $"block {line.Fields[1]}";
        Begin(name, line, line.Fields.Length - 1, blocks.TryGetValue(name, out var block) ? block.Outcomes[0] : null);
    }

    private void ReadIndependent(SmpsLine line)
    {
        RefuseBound(line);
        line.RequireFields("column row value period probability", 4, 5);
        Begin($"{line.Fields[0]} in row {line.Fields[1]}", line, line.Fields.Length - 1, null);
        Set(line, line.Fields[1], line.Limit(2), "INDEP");
    }

    private Outcome Begin(string block, SmpsLine line, int field, Outcome? like)
    {
        var probability = line.Finite(field) is >= 0 and <= 1 and var p
            ? p
            : throw line.Error($"{line.Fields[field]} is not a probability.", "Give a number from 0 to 1.");
        if ((inherited += like?.Entries.Count ?? 0) > MostEntries)
        {
            throw line.Error(
                $"The outcomes so far inherit more than {MostEntries:N0} values.",
                "Give fewer of them, or put what they share into the core file."
            );
        }

        var outcome = new Outcome(probability, like is null ? [] : new(like.Entries));
        blocks.TryAdd(block, (line, []));
        blocks[block].Outcomes.Add(outcome);
        current = (block, outcome);
        return outcome;
    }

    private void ReadEntries(SmpsLine line, string opener)
    {
        RefuseBound(line);
        line.RequireFields("column row value [row value]", 3, 5);
        foreach (var (row, value) in line.Pairs(1))
        {
            Set(line, row, value, opener);
        }
    }

    private void RefuseBound(SmpsLine line)
    {
        if (line.Keyword is "UP" or "LO" or "FX" or "UI" or "LI" && !core.HasColumn(line.Fields[0]))
        {
            throw line.Unsupported(
                $"A random bound ({line.Fields[0]})",
                "State the bound as a row with a random right-hand side."
            );
        }
    }

    private void Set(SmpsLine line, string rowName, double value, string opener)
    {
        var (block, outcome) = current
            ?? throw line.Error($"A value comes before any {opener} line.", $"Begin each outcome with {opener}.");
        var isRhs = line.Fields[0] == core.RhsName || (line.Keyword == "RHS" && !core.HasColumn(line.Fields[0]));
        var entry = (
            Row: core.RowOf(rowName, line),
            Column: isRhs ? CoreFile.Rhs : core.ColumnOf(line.Fields[0], line)
        );
        if (entry.Row >= 0 && entry.Row < stages.FirstRows)
        {
            throw line.Error(
                $"{rowName} is a first-stage row, and cannot be random.",
                "Move it to the second stage, or correct the time file."
            );
        }

        core.CheckSize(entry.Row, entry.Column, value, line);
        if (!owners.TryAdd(entry, block) && owners[entry] != block)
        {
            throw line.Error(
                $"This entry is already set by {owners[entry]}.",
                "Let each entry be random in one place."
            );
        }

        if (entry.Row != CoreFile.Ignored)
        {
            outcome.Entries[entry] = value;
        }
    }
}
