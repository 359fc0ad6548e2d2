using Foothold.Core.Landscapes;
using Foothold.Formats.Inputs;
using Foothold.Formats.Scenarios.Reading.Places;
using Foothold.Formats.Scenarios.Reading.Rows;

namespace Foothold.Formats.Scenarios.Reading.Parcels;

/// <summary>The parcels, row by row. Without a table of their own, they have the patches' rows.</summary>
/// <param name="Outlines">Absent if the table has no coordinates.</param>
internal sealed record ParcelRows(
    Records Records,
    StepResult<Parcel[]> Parcels,
    StepResult<RowPlaces> Outlines,
    DroppedRows Dropped
);
