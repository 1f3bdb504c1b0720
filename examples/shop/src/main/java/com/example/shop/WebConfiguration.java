package com.example.shop;

import com.example.shop.customers.CurrentCustomer;
import org.springframework.context.annotation.Configuration;
import org.springframework.web.servlet.config.annotation.InterceptorRegistry;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;

@Configuration
class WebConfiguration implements WebMvcConfigurer {
    private final CurrentCustomer customer;

    WebConfiguration(CurrentCustomer customer) {
        this.customer = customer;
    }

    @Override
    public void addInterceptors(InterceptorRegistry registry) {
        registry.addInterceptor(customer).addPathPatterns("/shop/**");
    }
}
