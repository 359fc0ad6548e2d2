using Foothold.Core.Cascades;
using Foothold.Core.Landscapes;
using Foothold.Formats.Inputs;

namespace Foothold.Formats.Scenarios;

/// <summary>Says what a scenario amounts to, and warns where it leaves nothing to choose.</summary>
internal sealed class ScenarioReview
{
    private const int MostPatchesProbed = 500;
    private const int MostFutures = 30;

    // Occupied patches times years. It keeps the review of a huge landscape to seconds.
    private const long MostWork = 3_000_000;
    private const double NeighbourChance = 0.01;
    private readonly Scenario scenario;
    private readonly Landscape landscape;

    public ScenarioReview(Scenario scenario)
    {
        this.scenario = scenario;
        landscape = scenario.Landscape;
        Warnings.AddRange(scenario.Notes.Where(scenario.Warnings.Contains));
        var everything = landscape.ProtectedBy([
            .. landscape.ParcelsThatAre(ParcelStatus.Available),
            .. landscape.ParcelsThatAre(ParcelStatus.Required),
        ]);
        DescribePatches();
        DescribeParcels();
        var dispersal = scenario.Model is { } model ? Dispersal.Of(landscape, model) : null;
        if (dispersal is not null)
        {
            DescribeNeighbours(dispersal);
        }

        if (!landscape.Patches.Where((patch, i) => patch.Occupied && everything[i]).Any())
        {
            Warnings.Add(
                landscape.Patches.Any(patch => patch.Occupied)
                    ? "Every occupied patch is on excluded land, so every plan has the value 0."
                    : "No patch is occupied, so every plan has the value 0."
            );
        }
        else if (scenario.Cascades is { } cascades)
        {
            TryOut(new StoredFutures(cascades), Math.Min(scenario.Samples, cascades.Count), everything);
        }
        else
        {
            TryOut(new DrawnFutures(dispersal!, scenario.Seed, SamplePurpose.Training), MostFutures, everything);
        }
    }

    public List<(string Topic, string Text)> Facts { get; } = [];

    public List<string> Warnings { get; } = [];

    private static string Length(double metres) => metres < 2000 ? $"{metres:#,0.#} m" : $"{metres / 1000:#,0.#} km";

    private void DescribePatches()
    {
        var patches = landscape.Patches;
        var targets = patches.Count(patch => patch.Weight > 0);
        Facts.Add(
            (
                "Patches",
                $"{patches.Count:N0}, of which {patches.Count(patch => patch.Occupied):N0} occupied{(targets < patches.Count ? $" and {targets:N0} with a weight above 0" : "")}"
            )
        );
        if (targets == 0)
        {
            Warnings.Add("Every weight is 0, so every plan has the value 0.");
        }

        if (scenario.Geography is { } geography)
        {
            var box = new NetTopologySuite.Geometries.Envelope();
            foreach (var shape in geography.Patches)
            {
                box.ExpandToInclude(shape.EnvelopeInternal);
            }

            var farthest = patches.MaxBy(patch => patch.Position.DistanceTo(patches[0].Position))!.Position;
            Facts.Add(
                (
                    "Extent",
                    geography.IsLonLat
                        ? $"about {Length(patches.Max(patch => patch.Position.DistanceTo(farthest)))} across; longitude {box.MinX:F3} to {box.MaxX:F3}, latitude {box.MinY:F3} to {box.MaxY:F3}"
                        : $"{Length(box.Width)} by {Length(box.Height)}"
                )
            );
            if (
                geography.Patches.All(shape => shape.Area == 0)
                && patches.Count > 10
                && !geography.IsLonLat
                && patches.Sum(patch => patch.Area) > 10 * box.Area
                && box.Area > 0
            )
            {
                Warnings.Add(
                    "The patches' areas add up to far more than their extent. Check \"units\" and \"areaUnits\"."
                );
            }
        }

        if (
            patches.Select(patch => patch.Area / 1e4).Where(area => area > 0).Order().ToList()
            is [var least, .., var most] areas
        )
        {
            Facts.Add(("Areas", $"{least:#,0.####} to {most:#,0.##} ha, median {areas[areas.Count / 2]:#,0.####} ha"));
        }
    }

    private void DescribeParcels()
    {
        var statuses = landscape.Parcels.CountBy(parcel => parcel.Status).OrderBy(status => status.Key);
        Facts.Add(
            (
                "Parcels",
                $"{landscape.Parcels.Count:N0}: "
                    + string.Join(
                        ", ",
                        statuses.Select(status => $"{status.Value:N0} {status.Key.ToString().ToLowerInvariant()}")
                    )
            )
        );
        var budget = scenario.Budget.AmountFor(landscape);
        Facts.Add(
            (
                "Budget",
                $"{Phrases.Amount(budget)} of the {Phrases.Amount(landscape.CostOfEverything)} that everything costs"
                    + (scenario.MaxParcels is { } most ? $", for at most {Phrases.Count(most, "parcel")}" : "")
            )
        );
        Facts.Add(
            (
                "Horizon",
                $"{Phrases.Count(scenario.Horizon, "year")}, {(scenario.AutoSamples ? "as many samples as it takes" : Phrases.Count(scenario.Samples, "sample"))}"
            )
        );

        var available = landscape.ParcelsThatAre(ParcelStatus.Available);
        var required = landscape.ParcelsThatAre(ParcelStatus.Required);
        var spare = budget - required.Sum(parcel => landscape.Parcels[parcel].Cost);
        if (available.Length == 0)
        {
            Warnings.Add("No parcel is available, so there is nothing to choose.");
        }
        else if (available.All(parcel => landscape.Parcels[parcel].Cost > spare))
        {
            Warnings.Add(
                "The budget buys none of the available parcels."
                    + (
                        scenario.Budget is { IsPercentage: false, Number: > 0 and <= 100 }
                            ? " A percentage needs its sign, as in \"10%\"."
                            : ""
                    )
            );
        }
        else if (budget >= landscape.CostOfEverything && !(scenario.MaxParcels < available.Length + required.Length))
        {
            Warnings.Add("The budget buys everything, so there is nothing to choose.");
        }

        if (
            available
                .Except(landscape.Patches.SelectMany(patch => patch.Parcels))
                .Select(parcel => landscape.Parcels[parcel].Id)
                .ToList()
            is [_, ..] bare
        )
        {
            Warnings.Add(
                $"There is no patch in {Phrases.Count(bare.Count, "available parcel")} ({Phrases.Some(bare)}). Their cost still counts towards a percentage budget."
            );
        }
    }

    private void DescribeNeighbours(Dispersal dispersal)
    {
        var stride = (dispersal.Patches + MostPatchesProbed - 1) / MostPatchesProbed;
        var probes = Enumerable
            .Range(0, dispersal.Patches)
            .Where(patch => patch % stride == 0)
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
        Facts.Add(
            (
                "Neighbours",
                $"{probes[0].Neighbours} to {probes[^1].Neighbours} per patch, median {probes[probes.Count / 2].Neighbours} "
                    + $"(reached with a yearly chance of {NeighbourChance * 100}% or more{(stride > 1 ? $"; from {probes.Count} of the patches" : "")})"
            )
        );
        Facts.Add(
            (
                "Each year",
                $"an occupied patch reaches {probes.Average(probe => probe.Colonies):0.###} others and dies out with a chance of {probes.Average(probe => probe.Extinction):0.###}, on average"
            )
        );
    }

    private void TryOut(IFutures futures, int samples, bool[] everything)
    {
        var nothing = landscape.ProtectedBy(landscape.ParcelsThatAre(ParcelStatus.Required));
        var trials = new List<(Trial All, Trial None)>();
        while (trials.Count < Math.Min(samples, MostFutures) && trials.Sum(trial => trial.All.Work) < MostWork)
        {
            trials.Add(
                (
                    Trial.Follow(scenario, futures, trials.Count, everything),
                    Trial.Follow(scenario, futures, trials.Count, nothing)
                )
            );
        }

        var most = trials.Average(trial => trial.All.Value);
        var least = trials.Average(trial => trial.None.Value);
        var tried = Phrases.Count(trials.Count, "trial future");
        Facts.Add(
            (
                "Outlook",
                $"a value of {least:#,0.##} buying nothing{(landscape.ParcelsThatAre(ParcelStatus.Required).Length > 0 ? " more" : "")}, and {most:#,0.##} buying everything ({tried})"
            )
        );
        if (!trials.Exists(trial => trial.All.Spread))
        {
            Warnings.Add(
                $"Nothing can spread: in {tried} no other patch was ever colonised, even with everything bought. Check the model's distances against the extent above."
            );
        }

        var lost = trials.Count(trial => trial.All.DiedOut);
        if (lost * 2 > trials.Count)
        {
            Warnings.Add(
                $"The species dies out whatever is bought, in {lost} of {tried}. Check the model's extinction and colonisation, or shorten the horizon."
            );
        }
        else if (most == least && most > 0)
        {
            Warnings.Add($"Buying land made no difference in {tried}.");
        }
    }
}
