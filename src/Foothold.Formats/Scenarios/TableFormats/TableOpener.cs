using Foothold.Formats.Inputs;
using Foothold.Formats.Tables;

namespace Foothold.Formats.Scenarios.TableFormats;

/// <summary>
/// The first step of reading: opens a file of any known format as a table, standing on its row of headings.
/// </summary>
internal sealed class TableOpener(SourceFiles files, ReadLog log)
{
    // Tried in order. Text comes last, as nothing marks it.
    private static readonly ITableFormat[] Formats =
    [
        new ExcelFormat(),
        new GeoPackageFormat(),
        new ShapefileFormat(),
        new GeoJsonFormat(),
        new KmlFormat(),
        new ZoneFormat(),
        new DelimitedFormat(),
    ];

    /// <param name="score">See <see cref="TableFile.Score"/>.</param>
    public Table Open(TableSpec spec, Func<string[], int> score) => Open(spec, LayoutOf(spec, score));

    public Table Open(TableSpec spec, IReadOnlyList<Column> columns) =>
        Open(spec, row => Column.Recognised(columns, spec, row));

    public CellTable ReadCells(TableSpec spec) => CellTable.Read(spec, files, log);

    public Table Open(TableSpec spec, TableLayout layout) => Table.Open(spec, layout, log);

    public TableLayout LayoutOf(TableSpec spec, Func<string[], int> score)
    {
        // Some are folders. A file with such a name may still hold text, so its contents come first.
        if (files.TryLoad(spec.Path) is not { } file)
        {
            ForeignFormats.RefuseByName(spec.Path);
            file = files.Load(spec.Path);
        }

        var table = Unzipping.Unpack(
            new TableFile(spec, file, extension => files.TryLoadBeside(spec.Path, extension), score, log)
        );
        if (Formats.Select(format => format.Recognise(table)).FirstOrDefault(found => found is not null) is { } layout)
        {
            return spec.HoldsSurveys ? StackedHeadings.Join(layout) : layout;
        }

        ForeignFormats.RefuseByName(spec.Path);
        throw new InputException(
            table.File.Name,
            null,
            "This is not a kind of table or layer that can be read.",
            DelimitedFormat.KnownFormats
        );
    }
}
