using System.Collections;
using System.Reflection;
using PureHDF.VOL.Native;

namespace RGtd.Data;

/// <summary>The filters that the chunks of an array went through.</summary>
/// <param name="Filters">Their numbers, in the order of writing; empty if there are none or they are not known.</param>
/// <param name="ItemSize">The bytes in one value.</param>
internal sealed record Hdf5Pipeline(ushort[] Filters, uint ItemSize)
{
    /// <summary>PureHDF has no public way to ask for the filters.</summary>
    public static Hdf5Pipeline Of(NativeDataset dataset)
    {
        object? message = Property(dataset, "InternalFilterPipeline");
        IEnumerable<object> filters = (Property(message, "FilterDescriptions") as IEnumerable)?.Cast<object>() ?? [];
        ushort[] numbers = [.. filters.Select(filter => Property(filter, "Identifier") as ushort? ?? 0)];
        return new(numbers, (uint)dataset.Type.Size);
    }

    private static object? Property(object? owner, string name)
    {
        const BindingFlags Any = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;
        return owner?.GetType().GetProperty(name, Any)?.GetValue(owner);
    }
}
