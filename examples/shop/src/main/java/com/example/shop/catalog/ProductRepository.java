package com.example.shop.catalog;

import java.util.List;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.core.RowMapper;
import org.springframework.stereotype.Repository;

@Repository
public class ProductRepository {
    private static final RowMapper<Product> PRODUCT = (row, number) -> {
        Product product = new Product();
        product.setId(row.getLong("id"));
        product.setName(row.getString("name"));
        product.setCategory(row.getString("category"));
        product.setCents(row.getInt("cents"));
        return product;
    };

    private final JdbcTemplate jdbc;

    ProductRepository(JdbcTemplate jdbc) {
        this.jdbc = jdbc;
    }

    public Product find(long id) {
        return jdbc.queryForObject("select * from product where id = ?", PRODUCT, id);
    }

    public List<Product> findAll() {
        return jdbc.query("select * from product order by id", PRODUCT);
    }

    List<String> namesContaining(String text) {
        return jdbc.queryForList("select name from product where locate(?, name) > 0", String.class, text);
    }
}
