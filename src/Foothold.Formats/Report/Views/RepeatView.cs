using Foothold.Core.Decisions;
using Foothold.Core.Landscapes;
using Foothold.Formats.Inputs;
using Foothold.Formats.Scenarios;

namespace Foothold.Formats.Report;

/// <summary>How to get the same answer again.</summary>
/// <param name="scenario">Null for a stochastic program.</param>
internal sealed class RepeatView(RunResult result, Scenario? scenario)
{
    public Prose Command
    {
        get
        {
            var (verb, fallback) = result switch
            {
                { Cost: null } => ("smps", result.Scenario + ".cor"),
                { Sweep: null } => ("plan", "scenario.json"),
                _ => ("sweep", "scenario.json"),
            };
            var file = result.Inputs is [var first, ..] ? first.Path : fallback;
            var options = result.Settings?.Select(setting => Option(setting.Key, setting.Value)) ?? [];
            return Prose.Of($"foothold {verb} {Quoted(file)} --out results{string.Concat(options)}");
        }
    }

    public RunFact[] Facts =>
        [
            .. scenario is null ? [] : FactsOf(scenario),
            .. result.Inputs?.Select(input => new RunFact(
                input.Path,
                $"{Phrases.Count(input.Bytes, "byte")}, SHA-256 {input.Sha256}"
            ))
                ?? [],
        ];

    private static string Option(string name, string value) =>
        value.ToLowerInvariant() switch
        {
            "false" => "",
            "" or "true" => $" --{name}",
            _ => $" --{name} {Quoted(value)}",
        };

    private static string Quoted(string word) =>
        word.All(c => char.IsLetterOrDigit(c) || "._-/%,+".Contains(c))
            ? word
            : $"'{word.Replace("'", "'\\''", StringComparison.Ordinal)}'";

    private static RunFact[] FactsOf(Scenario scenario)
    {
        var (patches, parcels) = scenario.Landscape;
        var byStatus = parcels.CountBy(parcel => parcel.Status).OrderBy(pair => pair.Key);
        var statuses = string.Join(
            ", ",
            byStatus.Select(pair => $"{pair.Value:N0} {pair.Key.ToString().ToLowerInvariant()}")
        );
        var cap = scenario.MaxParcels is { } most ? $"; at most {most:N0} may be bought" : "";
        var source = scenario.Cascades is null ? "" : "; training samples from the supplied cascades";
        return
        [
            new(
                "Patches",
                $"{patches.Count:N0}, of which {patches.Count(patch => patch.Occupied):N0} are occupied today"
            ),
            new("Parcels", statuses + cap),
            .. DecisionFacts.Of(scenario).Select(fact => new RunFact(fact.Topic, fact.Text)),
            .. scenario.Species.SelectMany(FactsOf),
            new("Futures", $"{Phrases.Count(scenario.Horizon, "year")}, seed {scenario.Seed}{source}"),
        ];
    }

    private static IEnumerable<RunFact> FactsOf(Species species)
    {
        var background = species.Model?.Background > 0 ? $", background {species.Model.Background}" : "";
        var distances = species.Model is DistanceModel { Neighbours: not null }
            ? "; distances as given, not straight lines"
            : "";
        return
        [
            .. DecisionFacts.Of(species).Select(fact => new RunFact(fact.Topic, fact.Text)),
            new("Spread model", Describe(species.Model) + background + distances),
        ];
    }

    private static string Describe(SpreadModel? model) =>
        model switch
        {
            TerritorialModel m =>
                $"territorial: radius {m.Radius} m, alpha {m.Alpha}, decay {m.Decay} per m, extinction {m.Extinction}",
            IncidenceModel m => $"incidence: dispersalDistance {m.DispersalDistance} m, colonization {m.Colonization}, "
                + $"emigrationExponent {m.EmigrationExponent}, immigrationExponent {m.ImmigrationExponent}, "
                + $"extinction {m.Extinction}, extinctionExponent {m.ExtinctionExponent}",
            LinksModel m => $"links: {Phrases.Count(m.Links.Count, "pair")}",
            UncertainModel m =>
                $"each future draws its own {string.Join(", ", m.Doubts.Select(doubt => doubt.Parameter))}",
            _ => "none",
        };
}

internal sealed record RunFact(string Name, string Text);
