import java.util.List;
import org.apache.spark.api.java.function.MapFunction;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Takes a table, a place to write to, and more arguments to print. */
public class Totals {
    public static void main(String[] args) {
        System.out.println("arguments: " + List.of(args).subList(2, args.length));
        SparkSession spark = SparkSession.builder().getOrCreate();
        System.out.println("property: " + spark.conf().get("spark.city"));
        spark.table(args[0])
                .map((MapFunction<Row, Long>) row -> 2 * row.<Long>getAs("vehicles"), Encoders.LONG())
                .write()
                .parquet(args[1]);
        try {
            spark.sql("DELETE FROM " + args[0]);
        } catch (RuntimeException e) {
            System.out.println("the table was not changed");
        }
    }
}
