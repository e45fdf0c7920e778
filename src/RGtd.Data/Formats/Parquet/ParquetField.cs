using ParquetSharp;
using ParquetSharp.Schema;

namespace RGtd.Data;

/// <summary>A column as Parquet stores it: a leaf of the schema.</summary>
/// <param name="Name">Its name, with that of a member of a struct as <c>outer.inner</c>.</param>
/// <param name="IsList">Whether a row may have several values.</param>
internal sealed record ParquetField(string Name, bool IsList)
{
    public static ParquetField Of(ColumnDescriptor column)
    {
        List<string> names = [];
        for (Node node = column.SchemaNode; node.Parent is { } parent; node = parent)
        {
            if (!IsPartOfList(node, parent))
            {
                names.Insert(0, node.Name);
            }
        }

        return new(string.Join('.', names), column.MaxRepetitionLevel > 0);
    }

    /// <summary>A list is stored as <c>name.list.element</c>, and its users know it as <c>name</c>.</summary>
    private static bool IsPartOfList(Node node, Node parent)
    {
        bool isRepeatedLevel = node.Repetition == Repetition.Repeated && IsListGroup(parent);
        bool isElement = parent is GroupNode { Repetition: Repetition.Repeated, Fields.Length: 1, Parent: { } list }
            && IsListGroup(list);
        return isRepeatedLevel || isElement;
    }

    private static bool IsListGroup(Node node)
    {
        try
        {
            using LogicalType type = node.LogicalType;
            return type.Type == LogicalTypeEnum.List;
        }
        catch (ArgumentOutOfRangeException)
        {
            // The type is newer than the library, which must not matter in a column that is not used.
            return false;
        }
    }
}
