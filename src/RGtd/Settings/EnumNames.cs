namespace RGtd;

internal static class EnumNames
{
    /// <summary>A member's name as flags and files spell it.</summary>
    public static string ToName<T>(this T value)
        where T : struct, Enum => value.ToString().ToLowerInvariant();
}
