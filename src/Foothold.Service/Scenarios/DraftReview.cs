using System.Text.Json.Nodes;
using Foothold.Core.Landscapes;
using Foothold.Formats.Inputs;
using Foothold.Formats.Report;
using Foothold.Formats.Results;
using Foothold.Formats.Scenarios;
using Foothold.Formats.Scenarios.Starting;
using Foothold.Runs.Conservation;

namespace Foothold.Service.Scenarios;

/// <summary>The parts of a review that take time.</summary>
[Flags]
internal enum ReviewParts
{
    None = 0,
    Map = 1,
    Trials = 2,
    Fit = 4,
}

/// <summary>What POST /api/review answers: all that can be said of a draft, whatever is still wrong with it.</summary>
internal sealed record DraftReview(JsonObject? Scenario, IReadOnlyList<string> Tables, IReadOnlyList<string> Rasters)
{
    /// <summary>The scenario was started here, and the numbers of its model are made up.</summary>
    public bool HasPlaceholders { get; init; }

    public IReadOnlyList<InputProblem> Problems { get; init; } = [];

    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>The warnings that the next review lacks, as that is sent the scenario which this one started.</summary>
    public IReadOnlyList<Guess> Guesses { get; init; } = [];

    public IReadOnlyList<string> Notes { get; init; } = [];

    public IReadOnlyList<string> Understood { get; init; } = [];

    public IReadOnlyList<SeenTable> Headings { get; init; } = [];

    public IReadOnlyDictionary<string, List<string>>? Layers { get; init; }

    /// <summary>Of a stochastic program.</summary>
    public int? Variables { get; init; }

    public double? CostOfEverything { get; init; }

    public JsonObject? Map { get; init; }

    public JsonObject? Anchor { get; init; }

    public IReadOnlyList<ReviewFact>? Facts { get; init; }

    /// <summary>By species: see <see cref="Core.Landscapes.Reach"/>.</summary>
    public IReadOnlyList<double?>? Reach { get; init; }

    /// <summary>As fit.json.</summary>
    public JsonNode? Fit { get; init; }

    /// <param name="bytes">The memory that a run would have.</param>
    /// <param name="stop">Cuts a fit short.</param>
    public static DraftReview Of(ScenarioDraft draft, ReviewParts parts, long bytes, CancellationToken stop)
    {
        var log = new ReadLog();
        var review = new DraftReview(draft.Keys(), draft.Roles.Tables, draft.Roles.Rasters);
        Scenario? scenario = null;
        try
        {
            review = review with
            {
                HasPlaceholders = draft.Text.Contains(StarterText.Placeholders, StringComparison.Ordinal),
            };
            (scenario, var program) = Formats.ScenarioFile.Read(draft.Files, ScenarioBundle.Root, log);
            review = review with
            {
                Variables = program?.Model.Core.Columns.Count,
                CostOfEverything = scenario?.Landscape.CostOfEverything,
                HasPlaceholders = scenario?.Placeholders.Any(key => key != "cost") == true,
            };
            if (scenario is not null)
            {
                Limits.Check(new ConservationInstance(scenario).Check(new RunOptions()), bytes);
                review = review.Deepened(scenario, parts, stop);
            }
        }
        catch (InputException bad)
        {
            review = review with { Problems = bad.Problems };
        }

        var drawn =
            parts.HasFlag(ReviewParts.Map) && review.Variables is null
                ? scenario ?? PatchSketch.Of(draft.Files, ScenarioBundle.Root)
                : null;
        string[] warnings = [.. draft.Guesses.Select(guess => guess.Text).Union(log.Warnings).Union(review.Warnings)];
        return review with
        {
            Warnings = warnings,
            Guesses = draft.Guesses,
            Notes = [.. log.Notes.Except(warnings)],
            Understood = log.Understood,
            Headings = log.Tables,
            Layers = log.Layers,
            Map = drawn is null ? null : MapLayers.Of(drawn),
            Anchor = MapLayers.Anchor(drawn?.Geography),
        };
    }

    private DraftReview Deepened(Scenario scenario, ReviewParts parts, CancellationToken stop)
    {
        if ((parts & (ReviewParts.Trials | ReviewParts.Fit)) == 0)
        {
            return this;
        }

        scenario = parts.HasFlag(ReviewParts.Fit) ? ModelFits.Needed(scenario, stop) : scenario;
        var trials = new ScenarioReview(scenario);
        return this with
        {
            Facts = trials.Facts.ConvertAll(fact => new ReviewFact(fact.Topic, fact.Text)),
            Warnings = trials.Warnings,
            Reach =
            [
                .. scenario.Species.Select(one =>
                    one.Model is null or UnfittedModel || scenario.Geography is null
                        ? null
                        : Core.Landscapes.Reach.Of(one.Landscape, one.Model)
                ),
            ],
            Fit = FitSummary.Of(scenario) is [_, ..] fits ? JsonNode.Parse(FitJson.Write(fits)) : null,
        };
    }
}

internal sealed record ReviewFact(string Topic, string Text);
