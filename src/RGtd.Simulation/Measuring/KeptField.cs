using RGtd.CompilerServices;

namespace RGtd.Simulation;

/// <summary>A field of the rules that each run keeps at each record.</summary>
/// <param name="Length">Its elements; null for a single number.</param>
internal sealed record KeptField(string Name, int? Length)
{
    public int Numbers => Length ?? 1;

    /// <param name="weights">The length of a vector.</param>
    /// <exception cref="ArgumentException">No algorithm has such a field, or it is a vector in only some.</exception>
    public static KeptField Of(string name, IEnumerable<RuleVariant> variants, int weights)
    {
        bool isVector = variants.Any(variant => variant.PlaceOfVector(name) >= 0);
        bool isNumber = variants.Any(variant => variant.PlaceOfScalar(name) >= 0);
        if (isVector != isNumber)
        {
            return new(name, isVector ? weights : null);
        }

        IEnumerable<string> known =
            variants.SelectMany(each => each.Vectors.Concat(each.Scalars)).Select(each => each.Name);
        string names = string.Join(", ", known.Where(each => !each.Contains('.', StringComparison.Ordinal)).Distinct());
        throw new ArgumentException(isVector
            ? $"'{name}' cannot be kept, since it is a vector in one rule and a number in another."
            : $"There is no field '{name}' to keep. These settings have: {names}.");
    }

    /// <summary>
    /// Copies some fields of one learner, one after another. It passes over those that its rule lacks.
    /// </summary>
    public static void Copy(
        ImmutableArray<KeptField> fields,
        RuleVariant variant,
        Action<int, Span<double>> readVector,
        Func<int, double> readScalar,
        Span<double> destination)
    {
        foreach (KeptField field in fields)
        {
            if (variant.PlaceOfVector(field.Name) is >= 0 and int vector)
            {
                readVector(vector, destination[..field.Numbers]);
            }
            else if (variant.PlaceOfScalar(field.Name) is >= 0 and int scalar)
            {
                destination[0] = readScalar(scalar);
            }

            destination = destination[field.Numbers..];
        }
    }
}
