using Foothold.Core.Decisions;
using Foothold.Core.Fitting;
using Foothold.Formats.Inputs;
using Foothold.Formats.Scenarios.Reading.Places;
using Foothold.Formats.Scenarios.Reading.Rows;

namespace Foothold.Formats.Scenarios.Reading.Patches;

/// <summary>The patches, row by row as they were read.</summary>
/// <param name="Places">Absent if the table has no coordinates.</param>
internal sealed record PatchRows(Records Records, StepResult<RowPlaces> Places)
{
    /// <summary>Square metres; NaN where there is none.</summary>
    public required StepResult<double[]> Areas { get; init; }

    public required StepResult<double[]> Weights { get; init; }

    public required StepResult<double[]> Habitats { get; init; }

    /// <summary>Absent unless a model is one of links.</summary>
    public required StepResult<double[]> Extinctions { get; init; }

    /// <summary>NaN where none can be made, and absent if the table has no such column.</summary>
    public required StepResult<double[]> ReleaseCosts { get; init; }

    public IReadOnlyList<SpeciesRows> Species { get; init; } = [];

    public DroppedRows Dropped { get; init; } = DroppedRows.None;
}

/// <summary>What was read of one species, by the same rows. Surveys and habitat may be absent.</summary>
internal sealed record SpeciesRows(
    StepResult<bool[]> Occupied,
    StepResult<SurveyHistory> Surveys,
    StepResult<HabitatCourse> Habitat
);
