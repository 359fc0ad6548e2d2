using Foothold.Core.Landscapes;
using Foothold.Formats.Scenarios.Reading.Places;
using Foothold.Formats.Scenarios.Reading.Rows;

namespace Foothold.Formats.Scenarios.Reading.Parcels;

/// <summary>The parcels, row by row. Without a table of their own, they share the patches' rows.</summary>
internal sealed record ParcelRows(Records Records, Parcel[]? Parcels, RowPlaces? Outlines, bool[] Dropped);
