using System.Diagnostics.CodeAnalysis;

namespace RGtd.Rules;

/// <summary>
/// One number for each feature. The generator reads these operations and compiles them. They run only where a rule runs
/// as written, and are plain and slow.
/// </summary>
[SuppressMessage("Usage", "CA2225", Justification = "Rules are written in C#, as equations.")]
[SuppressMessage("Performance", "CA1815", Justification = "A rule cannot compare whole vectors.")]
public readonly struct Vector
{
    // Null for a vector of any length whose elements all equal the fill. It then takes the length of its partner.
    private readonly double[]? _elements;
    private readonly double _fill;

    // A dot product of two such vectors needs the number of features, which the running rule provides.
    [ThreadStatic]
    private static int _featureCount;

    /// <summary>A vector with these elements.</summary>
    internal Vector(ReadOnlySpan<double> elements) => _elements = [.. elements];

    private Vector(double[]? elements, double fill)
    {
        _elements = elements;
        _fill = fill;
    }

    /// <summary>The vector of zeros.</summary>
    public static Vector Zero => default;

    internal static int FeatureCount
    {
        set => _featureCount = value;
    }

    /// <summary>An element, for debugging. A compiled rule treats all features alike.</summary>
    public double this[int feature] => _elements?[feature] ?? _fill;

    /// <summary>Beside a vector, a number stands for itself in every element.</summary>
    public static implicit operator Vector(double value) => Fill(value);

    /// <summary>The opposite.</summary>
    public static Vector operator -(Vector value) => Map(value, x => -x);

    /// <summary>The sum, element by element.</summary>
    public static Vector operator +(Vector left, Vector right) => Zip(left, right, (a, b) => a + b);

    /// <summary>The difference, element by element.</summary>
    public static Vector operator -(Vector left, Vector right) => Zip(left, right, (a, b) => a - b);

    /// <summary>The product, element by element.</summary>
    public static Vector operator *(Vector left, Vector right) => Zip(left, right, (a, b) => a * b);

    /// <summary>The quotient, element by element.</summary>
    public static Vector operator /(Vector left, Vector right) => Zip(left, right, (a, b) => a / b);

    /// <summary>1 where the comparison holds, and 0 elsewhere.</summary>
    public static Vector operator <(Vector left, Vector right) => Zip(left, right, (a, b) => a < b ? 1 : 0);

    /// <summary>1 where the comparison holds, and 0 elsewhere.</summary>
    public static Vector operator >(Vector left, Vector right) => Zip(left, right, (a, b) => a > b ? 1 : 0);

    /// <summary>1 where the comparison holds, and 0 elsewhere.</summary>
    public static Vector operator <=(Vector left, Vector right) => Zip(left, right, (a, b) => a <= b ? 1 : 0);

    /// <summary>1 where the comparison holds, and 0 elsewhere.</summary>
    public static Vector operator >=(Vector left, Vector right) => Zip(left, right, (a, b) => a >= b ? 1 : 0);

    /// <summary>The vector whose elements all equal a number.</summary>
    public static Vector Fill(double value) => new(null, value);

    /// <summary>The dot product.</summary>
    public static double Dot(Vector left, Vector right) => Sum(left * right);

    /// <summary>The sum of the elements.</summary>
    public static double Sum(Vector value) => value._elements?.Sum() ?? (value._fill * _featureCount);

    /// <summary>The lesser, element by element.</summary>
    public static Vector Min(Vector left, Vector right) => Zip(left, right, Math.Min);

    /// <summary>The greater, element by element.</summary>
    public static Vector Max(Vector left, Vector right) => Zip(left, right, Math.Max);

    /// <summary>Each element, held between those of two other vectors.</summary>
    public static Vector Clamp(Vector value, Vector min, Vector max) => Min(Max(value, min), max);

    /// <summary>The magnitude of each element.</summary>
    public static Vector Abs(Vector value) => Map(value, Math.Abs);

    /// <summary>The square root of each element.</summary>
    public static Vector Sqrt(Vector value) => Map(value, Math.Sqrt);

    /// <summary>The exponential of each element.</summary>
    public static Vector Exp(Vector value) => Map(value, Math.Exp);

    /// <summary>The natural logarithm of each element.</summary>
    public static Vector Log(Vector value) => Map(value, Math.Log);

    /// <summary>A power, element by element.</summary>
    public static Vector Pow(Vector value, Vector exponent) => Zip(value, exponent, Math.Pow);

    /// <summary>Element by element, the second vector where the first is not 0, and otherwise the third.</summary>
    public static Vector Choose(Vector condition, Vector whenTrue, Vector whenFalse)
    {
        double[]? any = condition._elements ?? whenTrue._elements ?? whenFalse._elements;
        return Build(any, i => condition[i] != 0 ? whenTrue[i] : whenFalse[i]);
    }

    /// <summary>The elements, in brackets.</summary>
    public override string ToString() => _elements is null
        ? Invariant($"[{_fill}, ...]")
        : $"[{string.Join(", ", _elements.Select(element => Invariant($"{element}")))}]";

    private static Vector Map(Vector value, Func<double, double> change) => Build(value._elements, i => change(value[i]));

    private static Vector Zip(Vector left, Vector right, Func<double, double, double> join) =>
        Build(left._elements ?? right._elements, i => join(left[i], right[i]));

    private static Vector Build(double[]? shape, Func<int, double> element) =>
        shape is null ? Fill(element(0)) : new([.. Enumerable.Range(0, shape.Length).Select(element)], 0);
}
