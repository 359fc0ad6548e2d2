using Foothold.Core.Decisions;
using Foothold.Core.Fitting;
using Foothold.Formats.Scenarios.Reading.Places;
using Foothold.Formats.Scenarios.Reading.Rows;

namespace Foothold.Formats.Scenarios.Reading.Patches;

/// <summary>
/// The patches, row by row as they were read. A member is null where it was refused or does not apply.
/// </summary>
/// <param name="Dropped">By row: it is incomplete.</param>
internal sealed record PatchRows(Records Records, RowPlaces? Places, bool[] Dropped)
{
    /// <summary>Square metres; NaN where there is none.</summary>
    public double[]? Areas { get; init; }

    public double[]? Weights { get; init; }

    public double[]? Habitats { get; init; }

    public double[]? Extinctions { get; init; }

    /// <summary>NaN where none can be made.</summary>
    public double[]? ReleaseCosts { get; init; }

    public IReadOnlyList<SpeciesRows> Species { get; init; } = [];
}

/// <summary>What was read of one species, by the same rows.</summary>
internal sealed record SpeciesRows(bool[]? Occupied, SurveyHistory? Surveys, HabitatCourse? Habitat);
