package io.github.hessketch.data.internal.text;

import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A number with a currency sign, a short unit, or a minus as accountants write it.
 *
 * @param number its sign and digits, or nothing if it has no one value, as {@code <5} and {@code
 *     5+} have not
 * @param unit what stands around them
 */
public record Amount(String number, String unit) {
  /** No amount is longer, and whole lines are tried in search of the delimiter. */
  private static final int LONGEST = 48;

  private static final Pattern FORM =
      Pattern.compile(
          "([-+(<>~]?) *+([A-Z]{1,3}\\$|\\p{Sc}|(?:USD|EUR|GBP|CHF|JPY|INR|kr\\.?|Rs\\.?) |) *+([-(]?)"
              + "([.,]?\\d(?:[\\d.,' ’]*\\d)?(?:[eE][-+]?\\d+)?|-(?= *\\p{Sc}?$))(?!-\\p{L})"
              + "([-)]?) *+([^\\d\\s]{0,5}?)(\\)?)");
  private static final Pattern UNIT = Pattern.compile("(?:[\\p{L}\\p{Sc}%‰°][^()]*)?");

  /** A number before a month is a date, in English, German, French or Spanish. */
  private static final Pattern MONTH =
      Pattern.compile(
          "(?iu)[./]?(?:janv?|ene(?:ro)?|feb|févr?|mar(?:ch|s|zo)?|märz?|mrz|a[pb]r(?:il)?|avr(?:il)?"
              + "|ma[iy]|mayo|ju[nl](?:[eiy]|io)?|jui[nl]|aug|août|ago|sept?|o[ck]t|nov|d[eéi]c|dez)\\.?");

  /** The amount in a cell that is not a plain number, or null if it is text. */
  public static @Nullable Amount of(String cell) {
    String text = cell.length() > LONGEST ? "" : LenientNumbers.fold(cell);
    // Letters in front are a currency's, and end in a dollar sign or a space. Most words stop here.
    boolean word =
        text.isEmpty()
            || (Character.isLetter(text.charAt(0))
                && text.indexOf('$') < 0
                && text.indexOf(' ') < 0);
    Matcher parts = word ? null : FORM.matcher(text);
    if (parts == null || !parts.matches() || MONTH.matcher(parts.group(6)).matches()) {
      return null;
    }
    String unit = (parts.group(2) + parts.group(6)).strip();
    // A spreadsheet's accounting format shows zero as a dash beside the currency.
    String digits = parts.group(4).equals("-") && !unit.isEmpty() ? "0" : parts.group(4);
    String sign =
        (parts.group(1) + parts.group(3) + parts.group(5) + parts.group(7)).replace("()", "-");
    boolean exact = Set.of("", "+", "-").contains(sign) && UNIT.matcher(parts.group(6)).matches();
    return LenientNumbers.isNumber(digits) ? new Amount(exact ? sign + digits : "", unit) : null;
  }

  /** The cell as an amount, without a unit if it is none. */
  public static Amount in(String cell) {
    Amount amount = LenientNumbers.isNumber(cell) ? null : of(cell);
    return amount == null ? new Amount(cell, "") : amount;
  }
}
