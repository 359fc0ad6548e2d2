using Foothold.Formats.Inputs;
using Foothold.Formats.Tables;

namespace Foothold.Formats.Scenarios.TableFormats;

/// <summary>A sheet of an .xlsx or .xls workbook.</summary>
internal sealed class ExcelFormat : ITableFormat
{
    public static bool IsZippedWorkbook(SourceFile file) =>
        Archives.IsZip(file)
        && Archives.Members(file).Exists(name => name.StartsWith("xl/", StringComparison.OrdinalIgnoreCase));

    public TableLayout? Recognise(TableFile table)
    {
        var file = table.File;
        if (!file.StartsWith([0xD0, 0xCF, 0x11, 0xE0]) && !IsZippedWorkbook(file))
        {
            return null;
        }

        var sheets = Workbook.Sheets(file);
        var sheet = table.Choose("sheet", sheets);
        var name = sheets.Count > 1 ? $"{file.Name} ({Phrases.Safe(sheet)})" : file.Name;
        var layout = new TableLayout(name, "Excel sheet", () =>
            new TypedRows(file, Workbook.Format, Workbook.Rows(file, sheet), 1)
        );
        return HeadingRow.Find(layout, table.Score).Layout;
    }
}
