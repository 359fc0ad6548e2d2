using Foothold.Core.Cascades;
using Foothold.Core.Decisions;
using Foothold.Core.Fitting;
using Foothold.Core.Landscapes;
using Foothold.Formats.Inputs;

namespace Foothold.Formats.Scenarios;

/// <summary>Says what a scenario amounts to, and warns where it leaves nothing to choose.</summary>
internal sealed class ScenarioReview
{
    private readonly Scenario scenario;
    private readonly Landscape landscape;

    /// <param name="progress">Told of each step, in a few words.</param>
    public ScenarioReview(Scenario scenario, IProgress<string>? progress = null)
    {
        this.scenario = scenario;
        landscape = scenario.Landscape;
        Warnings.AddRange(scenario.Notes.Where(scenario.Warnings.Contains));
        DescribePatches();
        DescribeParcels();
        Facts.AddRange(DecisionFacts.Of(scenario));

        // The best guess of uncertain parameters will do for a few trials.
        var central = scenario with
        {
            Species =
            [
                .. scenario.Species.Select(one =>
                    one with
                    {
                        Model = (one.Model as UncertainModel)?.Central ?? one.Model,
                    }
                ),
            ],
        };
        var expansion = scenario.NeedsFit || ScenarioRules.Dates(scenario).Any() ? null : central.Expand();
        var futures = expansion is null
            ? null
            : new FutureSource(expansion, scenario.Cascades).Numbered(scenario.Seed, SamplePurpose.Training);
        foreach (var (place, species) in scenario.Species.Index())
        {
            progress?.Report($"trying the model of species {place + 1} of {scenario.Species.Count}");
            DescribeSpecies(species);
            Warnings.AddRange(
                expansion is null || futures is null
                    ? []
                    : new ModelReview(scenario, expansion, futures, place, Facts).Run()
            );
        }
    }

    public List<(string Topic, string Text)> Facts { get; } = [];

    public List<string> Warnings { get; } = [];

    private static string Length(double metres) => metres < 2000 ? $"{metres:#,0.#} m" : $"{metres / 1000:#,0.#} km";

    private void DescribePatches()
    {
        var patches = landscape.Patches;
        var occupied = patches.Count(patch => patch.Occupied);
        var targets = patches.Count(patch => patch.Weight > 0);
        var weighted = targets < patches.Count ? $" and {targets:N0} with a weight above 0" : "";
        Facts.Add(("Patches", $"{patches.Count:N0}, of which {occupied:N0} occupied{weighted}"));
        if (targets == 0)
        {
            Warnings.Add("Every weight is 0, so every plan has the value 0.");
        }

        if (scenario.Geography is { } geography)
        {
            DescribeExtent(geography);
        }

        var areas = patches.Select(patch => patch.Area / 1e4).Where(area => area > 0).Order().ToList();
        if (areas is [var least, .., var most])
        {
            Facts.Add(("Areas", $"{least:#,0.####} to {most:#,0.##} ha, median {areas[areas.Count / 2]:#,0.####} ha"));
        }
    }

    private void DescribeExtent(Geography geography)
    {
        var patches = landscape.Patches;
        var box = new NetTopologySuite.Geometries.Envelope();
        foreach (var shape in geography.Patches)
        {
            box.ExpandToInclude(shape.EnvelopeInternal);
        }

        if (geography.IsLonLat)
        {
            var farthest = patches.MaxBy(patch => patch.Position.DistanceTo(patches[0].Position))!.Position;
            var across = Length(patches.Max(patch => patch.Position.DistanceTo(farthest)));
            var degrees = $"longitude {box.MinX:F3} to {box.MaxX:F3}, latitude {box.MinY:F3} to {box.MaxY:F3}";
            Facts.Add(("Extent", $"about {across} across; {degrees}"));
            return;
        }

        Facts.Add(("Extent", $"{Length(box.Width)} by {Length(box.Height)}"));
        var arePoints = geography.Patches.All(shape => shape.Area == 0);
        if (arePoints && patches.Count > 10 && box.Area > 0 && patches.Sum(patch => patch.Area) > 10 * box.Area)
        {
            Warnings.Add("The patches' areas add up to far more than their extent. Check \"units\" and \"areaUnits\".");
        }
    }

    private void DescribeParcels()
    {
        var statuses = landscape.Parcels.CountBy(parcel => parcel.Status).OrderBy(status => status.Key);
        var counts = statuses.Select(status => $"{status.Value:N0} {status.Key.ToString().ToLowerInvariant()}");
        Facts.Add(("Parcels", $"{landscape.Parcels.Count:N0}: {string.Join(", ", counts)}"));

        var budget = scenario.Budget.AmountFor(landscape);
        var everything = Phrases.Amount(landscape.CostOfEverything);
        var cap = scenario.MaxParcels is { } most ? $", for at most {Phrases.Count(most, "parcel")}" : "";
        Facts.Add(("Budget", $"{Phrases.Amount(budget)} of the {everything} that everything costs{cap}"));

        var samples = scenario.AutoSamples ? "as many samples as it takes" : Phrases.Count(scenario.Samples, "sample");
        Facts.Add(("Horizon", $"{Phrases.Count(scenario.Horizon, "year")}, {samples}"));

        var available = landscape.ParcelsThatAre(ParcelStatus.Available);
        WarnOfNoChoice(available, budget);
        var withoutPatches = available.Except(landscape.Patches.SelectMany(patch => patch.Parcels));
        var bare = withoutPatches.Select(parcel => landscape.Parcels[parcel].Id).ToList();
        if (bare.Count > 0)
        {
            Warnings.Add(
                $"There is no patch in {Phrases.Count(bare.Count, "available parcel")} ({Phrases.Some(bare)}). "
                    + "Their cost still counts towards a percentage budget."
            );
        }
    }

    private void WarnOfNoChoice(int[] available, double budget)
    {
        var required = landscape.ParcelsThatAre(ParcelStatus.Required);
        var spare = budget - required.Sum(parcel => landscape.Parcels[parcel].Cost);
        if (available.Length == 0)
        {
            Warnings.Add("No parcel is available, so there is nothing to choose.");
        }
        else if (available.All(parcel => landscape.Parcels[parcel].Cost > spare))
        {
            var mayBeShare = scenario.Budget is { IsPercentage: false, Number: > 0 and <= 100 };
            var hint = mayBeShare ? " A percentage needs its sign, as in \"10%\"." : "";
            Warnings.Add($"The budget buys none of the available parcels.{hint}");
        }
        else if (
            scenario is { Goal.Kind: not ObjectiveKind.LeastCost, Instalments.Count: 0 }
            && budget >= landscape.CostOfEverything
            && !(scenario.MaxParcels < available.Length + required.Length)
        )
        {
            Warnings.Add("The budget buys everything, so there is nothing to choose.");
        }
    }

    private void DescribeSpecies(Species species)
    {
        Facts.AddRange(DecisionFacts.Of(species));
        if (species.Surveys is { } request)
        {
            DescribeSurveys(request.Surveys);
        }

        if (species.Model is UnfittedModel)
        {
            Facts.Add(("Model", "to be fitted; foothold fit shows how well it does"));
        }
    }

    private void DescribeSurveys(SurveyHistory surveys)
    {
        var turnover = surveys.Turnover();
        var censuses = Phrases.Count(surveys.Censuses.Length, "year");
        var span = $"from {surveys.FirstYear} to {surveys.FirstYear + surveys.Years - 1}";
        var colonisations = Phrases.Count(turnover.Colonised, "colonisation");
        var extinctions = Phrases.Count(turnover.Emptied, "extinction");
        var repeats = surveys.HasRepeatVisits ? ", and repeat visits" : "";
        Facts.Add(("Surveys", $"{censuses} {span}, with {colonisations} and {extinctions}{repeats}"));
    }
}
