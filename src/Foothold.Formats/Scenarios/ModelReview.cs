using Foothold.Core.Cascades;
using Foothold.Core.Decisions;
using Foothold.Core.Landscapes;
using Foothold.Formats.Inputs;

namespace Foothold.Formats.Scenarios;

/// <summary>The part of a review that tries a species' model out: how far it reaches, and how it fares.</summary>
internal sealed class ModelReview(
    Scenario scenario,
    Expansion expansion,
    IFutures futures,
    int species,
    List<(string Topic, string Text)> facts
)
{
    private const int MostPatchesProbed = 500;
    private const int MostFutures = 30;

    // Occupied patches times years, over all species. It keeps the review of a huge landscape to seconds.
    private const long MostWork = 3_000_000;
    private const double NeighbourChance = 0.01;
    private readonly Landscape landscape = expansion.Landscape;
    private readonly Species own = expansion.Species[species];
    private readonly List<string> warnings = [];

    /// <summary>Adds to the facts, and returns the warnings.</summary>
    public IEnumerable<string> Run()
    {
        var everything = landscape.ProtectedBy([
            .. landscape.ParcelsThatAre(ParcelStatus.Available),
            .. landscape.ParcelsThatAre(ParcelStatus.Required),
        ]);
        if (own.Model is { } model)
        {
            DescribeNeighbours(Dispersal.Of(own.Landscape, model));
        }

        if (landscape.Patches.Where((patch, i) => patch.Occupied && patch.Species == species && everything[i]).Any())
        {
            TryOut(
                scenario.Cascades is { } cascades ? Math.Min(scenario.Samples, cascades.Count) : MostFutures,
                everything
            );
        }
        else
        {
            warnings.Add(
                own.Landscape.Patches.Any(patch => patch.Occupied)
                    ? "Every occupied patch is on excluded land, so every plan has the value 0. Say where the species lives today."
                    : "No patch is occupied, so every plan has the value 0."
            );
        }

        return warnings.Select(warning => own.Name.Length > 0 ? $"{Phrases.Safe(own.Name)}: {warning}" : warning);
    }

    private void DescribeNeighbours(Dispersal dispersal)
    {
        var lived = Enumerable
            .Range(0, dispersal.Patches)
            .Where(patch => own.Landscape.Patches[patch].Habitat > 0)
            .DefaultIfEmpty()
            .ToList();
        var stride = (lived.Count + MostPatchesProbed - 1) / MostPatchesProbed;
        var probes = lived
            .Where((_, place) => place % stride == 0)
            .Select(patch =>
            {
                var chances = dispersal.Near(patch).Select(link => link.Probability).ToList();
                return (
                    Neighbours: chances.Count(chance => chance >= NeighbourChance),
                    Colonies: chances.Sum(),
                    Extinction: 1 - dispersal.Survival(patch)
                );
            })
            .OrderBy(probe => probe.Neighbours)
            .ToList();
        var range = $"{probes[0].Neighbours} to {probes[^1].Neighbours} per patch";
        var median = probes[probes.Count / 2].Neighbours;
        var meaning = $"reached with a yearly chance of {NeighbourChance * 100}% or more";
        var sampled = stride > 1 ? $"; from {probes.Count} of the patches" : "";
        facts.Add(("Neighbours", $"{range}, median {median} ({meaning}{sampled})"));

        var reaching = $"reaches {probes.Average(probe => probe.Colonies):0.###} others";
        var dying = $"dies out with a chance of {probes.Average(probe => probe.Extinction):0.###}";
        facts.Add(("Each year", $"an occupied patch {reaching} and {dying}, on average"));
    }

    private void TryOut(int samples, bool[] everything)
    {
        var nothing = landscape.ProtectedBy(landscape.ParcelsThatAre(ParcelStatus.Required));
        var trials = new List<(Trial All, Trial None)>();
        var mostWork = MostWork / expansion.Species.Count;
        while (trials.Count < Math.Min(samples, MostFutures) && trials.Sum(trial => trial.All.Work) < mostWork)
        {
            trials.Add(
                (
                    Trial.Follow(expansion, species, scenario.Horizon, futures, trials.Count, everything),
                    Trial.Follow(expansion, species, scenario.Horizon, futures, trials.Count, nothing)
                )
            );
        }

        var most = trials.Average(trial => trial.All.Value);
        var least = trials.Average(trial => trial.None.Value);
        var tried = Phrases.Count(trials.Count, "trial future");
        var more = landscape.ParcelsThatAre(ParcelStatus.Required).Length > 0 ? " more" : "";
        var outlook = $"a value of {least:#,0.##} buying nothing{more}, and {most:#,0.##} buying everything";
        facts.Add(("Outlook", $"{outlook} ({tried})"));
        if (!trials.Exists(trial => trial.All.Spread))
        {
            warnings.Add(
                $"Nothing can spread: in {tried} no other patch was ever colonised, even with everything bought. "
                    + "Check the model's distances against the extent above."
            );
        }

        if (own.Target > most)
        {
            warnings.Add(
                $"The target of {Phrases.Amount(own.Target ?? 0)} seems out of reach: "
                    + $"buying everything gave {most:#,0.##} in {tried}."
            );
        }

        var lost = trials.Count(trial => trial.All.DiedOut);
        if (lost * 2 > trials.Count)
        {
            warnings.Add(
                $"The species dies out whatever is bought, in {lost} of {tried}. "
                    + "Check the model's extinction and colonisation, or shorten the horizon."
            );
        }
        else if (most == least && most > 0)
        {
            warnings.Add($"Buying land made no difference in {tried}.");
        }
    }
}
